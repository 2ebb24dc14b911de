// BoolX's labels have only numbers, but by convention a comment that touches one names it, and a comment that touches a
// jump, a call or a return names the label that the label cursor is meant to be on:
//
//     :{start} //'{end}     The moves before such a command count from the nearest label above,
//     :{loop}  $/'{loop}    or from the first label if they start with `$`.
//     :{end}
//
// So the moves can be counted afresh when labels come and go.

#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "languages/boolx/code.hpp"

namespace bitloom::boolx {

// The routines that are pasted in below this line have names of their own, which may be the program's too.
constexpr std::string_view library_divider =
    "{ Library routines follow. Linking replaces all that is below this line. }\n";

bool is_label_name(std::string_view text);
// The name in the comment that touches this command; an empty span directly after the command if there is none.
Span name_after(const Code& code, std::uint32_t command);
// A command, and the comment that names it.
Span with_name(const Code& code, std::uint32_t command);
std::string_view name_of_label(const Code& code, std::uint32_t label);
// "label 2 (carry)", or "label 2".
std::string title_of_label(const Code& code, std::uint32_t label);

// A jump, a call or a return with a name.
struct NamedTransfer {
    std::uint32_t command;
    std::optional<std::uint32_t> label;  // the one that has the name
    Span moves;                          // the row of `/` and `\` before it
    std::uint32_t origin;                // the label from which those count
    std::int64_t landing;                // where they lead, which may be past either end

    bool misses() const { return label && landing != *label; }
    // The shortest moves to its label, which it must have.
    Edit recounted() const;
};

// In source order.
std::vector<NamedTransfer> named_transfers(const Code& code, Meter& meter);
// Rewrites the moves that miss.
std::vector<Edit> recount(const std::vector<NamedTransfer>& transfers);
// Says of a transfer that misses where it leads.
Problem miss_of(const Code& code, const NamedTransfer& transfer);

}  // namespace bitloom::boolx
