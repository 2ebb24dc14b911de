#include "cli/debug/operands.hpp"

#include <fmt/core.h>

#include "source/diagnostics.hpp"
#include "source/text.hpp"

namespace bitloom::cli {

std::string_view without_outer_space(std::string_view text) {
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    return text;
}

std::uint64_t positive_number(std::string_view text, std::string_view what) {
    const auto number = parse_number(text);
    if (!number || *number == 0) misuse(fmt::format("{} is a number from 1 up, not `{}`", what, text));
    return *number;
}

std::optional<Range> parse_range(std::string_view text) {
    constexpr std::uint64_t longest = 10'000;
    const std::size_t dots = text.find("..");
    if (dots == std::string_view::npos) return std::nullopt;
    const auto first = parse_integer(without_outer_space(text.substr(0, dots)));
    const auto last = parse_integer(without_outer_space(text.substr(dots + 2)));
    if (!first || !last) return std::nullopt;
    if (*first > *last) misuse(fmt::format("`{}` runs backwards", text), fmt::format("write {}..{}", *last, *first));
    if (static_cast<std::uint64_t>(*last) - static_cast<std::uint64_t>(*first) >= longest) {
        misuse(fmt::format("`{}` is too long: a range holds at most {}", text, with_commas(longest)));
    }
    return Range{*first, *last};
}

NamedValue parse_named_value(std::string_view text) {
    const bool character = text.size() >= 3 && text.back() == '\'' && text[text.size() - 3] == '\'';
    const std::size_t start = character ? text.size() - 3 : text.find_last_of(" \t=") + 1;
    std::string_view name = without_outer_space(text.substr(0, start));
    if (name.ends_with('=')) name = without_outer_space(name.substr(0, name.size() - 1));
    if (name.empty() || start == text.size()) misuse("`set` needs a cell and a value", "for example, `set 3 1`");
    return {name, text.substr(start)};
}

}  // namespace bitloom::cli
