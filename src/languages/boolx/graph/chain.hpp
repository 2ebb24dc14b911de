// Finds conditions that walk along a cell for as long as its bits match a pattern. Ripple increments, tests for zero
// and comparisons with a constant all do. Such a *chain* needs no branches: where it ends is the first bit that
// differs, and all that it does follows from that.
//
//     ?_+?_+?_!^;!^;!^;       pattern 111      ends at      0    1    2    none
//                                              flips bits   1    11   111  111     which is adding 1, in three bits
//                                              cursor       0    1    2    2

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "languages/boolx/flow.hpp"
#include "languages/boolx/tuning.hpp"

namespace bitloom::boolx {

// Positions count from `lowest`, which is at or below the cursor at the chain's start.
struct Chain {
    struct Ending {
        int position = 0;  // of the bit that differs; for the last ending, in which none does, one beyond those tested
        std::uint64_t cleared = 0;
        std::uint64_t set = 0;
        int cursor = 0;
        int length = 0;        // the value now reaches this far
        std::size_t exit = 0;  // an index into `exits`
    };

    int lowest = 0;  // from the cursor
    int span = 0;    // every position lies below this
    bool descends = false;
    std::uint64_t tested = 0;
    std::uint64_t pattern = 0;
    std::vector<Ending> endings{};
    std::vector<Control> exits{};
};

// `start` is a `?`. Nothing unless the chain is long enough to pay.
std::optional<Chain> find_chain(const Code& code, Control start, const Tuning& tuning, Meter& meter);

}  // namespace bitloom::boolx
