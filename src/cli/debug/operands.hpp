// Reads what follows the name of a debugger's command. Whatever is malformed is thrown as wrong usage.

#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace bitloom::cli {

std::string_view without_outer_space(std::string_view text);

// `what` is the number's role, as a message calls it: "a line".
std::uint64_t positive_number(std::string_view text, std::string_view what);

// Both ends belong to it.
struct Range {
    std::int64_t first;
    std::int64_t last;
};

// `10..40`; nothing if the text is not two numbers joined so.
std::optional<Range> parse_range(std::string_view text);

struct NamedValue {
    std::string_view name;
    std::string_view value;
};

// `3 65` or `3 = 65`. The name may hold spaces, and the value may be `' '`.
NamedValue parse_named_value(std::string_view text);

}  // namespace bitloom::cli
