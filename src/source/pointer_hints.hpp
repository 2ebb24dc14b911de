// Which cell the pointer is on at each line's end, for any language with a tape, wherever every run agrees.
//
//     >>        cell 2
//     [->+<     cell 2    each round ends where it began, so every round begins on cell 2
//     ]>        cell 3
//     [>]                 the number of rounds decides
//     :0        cell 0
//
// A first pass finds what one round of each block does to the pointer. A second then follows the pointer through the
// text, and knows at each opening bracket whether later rounds will agree with the first.

#pragma once

#include <cstdint>
#include <vector>

#include "source/outline.hpp"

namespace bitloom {

// What a command does to the pointer.
struct PointerMove {
    enum class Kind : std::uint8_t {
        by,  // `amount` cells; 0 for a command that leaves it alone
        to,  // cell `amount`
        anywhere,
        open_while,  // a loop that runs while the cell is not 0
        open_loop,   // one that runs `amount` times, or an unknown number if that is negative
        open_condition,
        close,
    };

    Span command;
    Kind kind = Kind::by;
    std::int64_t amount = 0;
};

// The cells that exist. Nothing is said of a pointer that may have tried to leave them.
struct TapeEnds {
    static constexpr std::int64_t far = std::int64_t{1} << 60;

    std::int64_t first = -far;
    std::int64_t last = far;
};

// There is a move for each command, and the blocks nest. The pointer starts on cell 0, and that holds 0.
std::vector<InlayHint> pointer_hints(const Source& source, const std::vector<PointerMove>& moves, TapeEnds ends);

}  // namespace bitloom
