// A loop seen as a finite-state transducer, so that a machine word can take 64 of its rounds at once. This one adds
// cell 0 to cell 1, with the carry in cell 2:
//
//     :"~;  ?>?>?<^!^<_;!>?<_!<^;;!>?>?<_!<^;!>?_<^!<_;;;  +<+ '
//
// paths.cpp follows every way from the label back to it, and finds eight. Each moves the cursors of cells 0 and 1 by
// one, which makes it a *round*, and those cells *streams*. Cell 2 is *fixed*: its cursor stays, and its bit is
// *state*. The bits that rounds depend on are *taps*: a and b at the streams' cursors, c, and whether a is there at
// all.
//
//     a b c   000 001 010 011 100 101 110 111
//     b'       0   1   1   0   1   0   0   1
//     c'       0   0   0   1   0   1   1   1
//
// circuit.cpp sees that c' is the majority of c and two other signals. So with bit j of a word standing for round j, c
// is the chain of carries of an addition, and formulas.cpp finds the rest:
//
//     sum, carry out = a + b + carry in;   c = sum ^ a ^ b;   b' = sum;   exit = not present(a)
//
// State may also lie in which head a round comes to next. Only regular rounds are described. Whatever else the loop may
// do is an *exit*, which is left to the ordinary code, so a transducer can be incomplete but never wrong.

#pragma once

#include <optional>
#include <vector>

#include "languages/boolx/graph/facts.hpp"
#include "languages/boolx/wide/paths.hpp"

namespace bitloom::boolx {

struct FixedCell {
    Slot slot;
    bool from_zero = false;  // its cursor must be 0
    bool cut = false;        // it may get shorter; then it must be no longer than `bits`, and all of those are taps
    int bits = 1;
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
    int leftmost = 0;  // the cells that must exist
    int rightmost = 0;
    // A head at which only the run knows the label cursor. Each round that ends there has put that on its label.
    std::optional<NodeId> forgetful{};

    const Stream* stream_at(Slot slot) const;
};

// `facts` hold at the head. The search takes its steps from `effort`.
std::optional<Transducer> find_transducer(const Graph& graph, NodeId head, const Facts& facts, std::int64_t& effort);

}  // namespace bitloom::boolx
