// A loop seen as a finite-state transducer. Each *round* moves the cursors of a few cells, its *streams*, by one. It
// reads bits near those cursors, may write one in each stream, and remembers a few bits: in *fixed* cells, whose
// cursors stay, and in which head it comes to next.
//
// Only regular rounds are described. Whatever else the loop may do is an *exit*, which is left to the ordinary code, so
// a transducer can be incomplete but never wrong.

#pragma once

#include <optional>
#include <vector>

#include "languages/boolx/compiler/facts.hpp"
#include "languages/boolx/wide/paths.hpp"

namespace bitloom::boolx {

// Offsets count from the cursor at the start of a round.
struct Stream {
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

struct FixedCell {
    Slot slot;
    bool from_zero = false;  // its cursor must be 0
    bool cut = false;        // it may get shorter; then it must be no longer than `bits`, and all of those are taps
    int bits = 1;
};

// One bit that a round depends on.
struct Tap {
    Slot slot;
    int offset = 0;
    bool presence = false;  // whether the bit is there, rather than whether it is 1

    bool operator==(const Tap&) const = default;
};

struct Round {
    std::size_t from;  // indices of heads
    std::size_t to;
    Path path;
};

struct Transducer {
    std::vector<NodeId> heads;  // the first is where it starts
    std::vector<Stream> streams;
    std::vector<FixedCell> fixed;
    std::vector<Tap> taps;  // a presence that is not among these is certain
    std::vector<Round> rounds;
    int leftmost = 0;  // the anchored cells that must exist
    int rightmost = 0;

    const Stream* stream_at(Slot slot) const;
};

// `facts` hold at the head. The search takes its steps from `effort`.
std::optional<Transducer> find_transducer(const Graph& graph, NodeId head, const Facts& facts, std::int64_t& effort);

}  // namespace bitloom::boolx
