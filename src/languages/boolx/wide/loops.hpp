// Chooses the loops that become word-wide. The search has a fixed allowance, so it never holds a large program up.

#pragma once

#include <map>

#include "languages/boolx/wide/circuit.hpp"

namespace bitloom::boolx {

struct WideLoop {
    Transducer transducer;  // without its rounds, which the circuit has replaced
    Circuit circuit;
    std::optional<Circuit> tied;  // for long values only
};

// A round must end at a head. Where a loop's text spells out several rounds, this puts heads between them.
void split_unrolled_loops(Graph& graph, Meter& meter);

using WideLoops = std::map<NodeId, WideLoop>;  // by head

// `facts` are by node.
WideLoops find_wide_loops(const Graph& graph, const MeteredVector<Facts>& facts, Meter& meter);

// A loop over short values mostly ends in its first word-wide step, and much of that step folds away where the cursors
// are known. So the edges on which they are get a head of their own, with a copy of the loop.
void peel_wide_loops(Graph& graph, MeteredVector<Facts>& facts, WideLoops& loops);

}  // namespace bitloom::boolx
