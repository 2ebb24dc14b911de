// What the host has to know of a word-wide loop. wide/transducer.hpp says what those are.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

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

// Steps the state bits that no formula serves through several rounds at a time.
struct StateTable {
    static constexpr std::size_t most_inputs = 4;
    static constexpr std::size_t most_bits = 6;

    std::vector<std::size_t> inputs;     // signals
    std::vector<std::size_t> variables;  // the state's bits, lowest first
    unsigned rounds = 0;                 // in one step
    // By the state, then `rounds` bits of each input. Byte i holds state bit i in those rounds; the last byte holds the
    // state after them.
    std::vector<std::uint64_t> steps;
};

struct BulkPlan {
    std::vector<Stream> streams;
    std::vector<Tap> taps;
    StateTable table;
};

}  // namespace bitloom::boolx
