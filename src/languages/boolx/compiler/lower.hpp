// From a graph to IR.

#pragma once

#include <deque>

#include "languages/boolx/compiler/exits.hpp"
#include "languages/boolx/graph/facts.hpp"
#include "languages/boolx/runtime/bulk.hpp"
#include "languages/boolx/wide/loops.hpp"

namespace bitloom::boolx {

// The pointer register is on the anchor.
struct CompiledHeap : WideHeap {
    using WideHeap::WideHeap;

    // Moves what has been spent of the fuel to the meter and to `spent`, and fills it up.
    void settle();

    std::int64_t entry = 0;  // where to start: an index into Graph::entries
    std::int64_t spent = 0;
};

struct Lowered {
    ir::Function function;
    std::vector<SideExit> exits;
    std::deque<BulkPlan> plans;
};

// `continuations` has the `@` of each CallRecord::continuation, and gets those of this graph's calls. The code starts
// at the first node if the facts do, and otherwise at CompiledHeap::entry.
Lowered lower(const Graph& graph, const MeteredVector<Facts>& facts, const WideLoops& loops, std::size_t labels,
              MeteredVector<Place>& continuations, const CompiledHeap& heap);

}  // namespace bitloom::boolx
