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

bool is_label_name(std::string_view text);
// The name in the comment that touches this command; an empty span directly after the command if there is none.
Span name_after(const Code& code, std::uint32_t command);

// A jump, a call or a return that names one of the program's labels.
struct NamedTransfer {
    std::uint32_t command;
    std::uint32_t label;   // the one that it names
    Span moves;            // the row of `/` and `\` before it
    std::uint32_t origin;  // the label from which those count
    std::int64_t landing;  // where they lead, which may be past either end
};

// In source order.
std::vector<NamedTransfer> named_transfers(const Code& code);
// Rewrites the moves that do not lead to the label named.
std::vector<Edit> recount(const std::vector<NamedTransfer>& transfers);

}  // namespace bitloom::boolx
