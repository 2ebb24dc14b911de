// The values that a word-wide loop passes over. wide/transducer.hpp says what those are.

#pragma once

#include <cstdint>
#include <optional>

#include "languages/boolx/runtime/heap.hpp"

namespace bitloom::boolx {

// Offsets count from the cursor at the start of a round.
struct Stream {
    static constexpr std::size_t most = 8;

    Slot slot;
    bool backward = false;
    bool stops = false;  // at null the cursor stays, rather than appending zeros
    int lowest = 0;      // the cursor is always between these
    int highest = 0;
    // Forward, a round makes the value reach this far. Backward, it must reach this far already.
    int reach = 0;
    std::optional<int> write{};
    std::optional<int> cut{};  // only backward: each round ends the value here
};

// One bit that a round depends on.
struct Tap {
    static constexpr std::size_t most = 12;

    Slot slot;
    int offset = 0;
    bool presence = false;  // whether the bit is there, rather than whether it is 1

    bool operator==(const Tap&) const = default;
};

}  // namespace bitloom::boolx
