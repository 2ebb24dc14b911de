// Chooses the loops that become word-wide. The search has a fixed allowance, so it never holds a large program up.

#pragma once

#include <map>

#include "languages/boolx/wide/circuit.hpp"

namespace bitloom::boolx {

struct WideLoop {
    Transducer transducer;  // without its rounds, which the circuit has replaced
    Circuit circuit;
};

// A round must end at a head. Where a loop's text spells out several rounds, this puts heads between them.
void split_unrolled_loops(Graph& graph, Meter& meter);

// By head. `facts` are by node.
std::map<NodeId, WideLoop> find_wide_loops(const Graph& graph, const MeteredVector<Facts>& facts, Meter& meter);

}  // namespace bitloom::boolx
