#include "languages/boolx/graph/frames.hpp"

#include "ir/graph.hpp"

namespace bitloom::boolx {

// Sizes are taken in falling order, and each is carried back to every node that leads to it and has none yet.
void size_frames(Graph& graph, Meter& meter) {
    auto& nodes = graph.nodes;
    const ir::Lists predecessors(nodes.size(), [&](const auto& add) {
        for (NodeId id = 0; id < nodes.size(); ++id)
            graph.for_each_successor(nodes[id], [&](NodeId to) { add(to, id); });
    });
    const ir::Lists by_cell(State::reach, [&](const auto& add) {
        for (NodeId id = 0; id < nodes.size(); ++id) {
            const State& state = nodes[id].state;
            add(state.roams || state.call != 0 ? 0 : state.slot.index, id);
        }
    });

    std::vector<std::int32_t> needs(nodes.size());
    for (std::int32_t cells = State::reach; cells > 0; --cells) {
        const auto users = by_cell[cells - 1];
        for (std::vector<NodeId> pending(users.begin(), users.end()); !pending.empty();) {
            meter.spend(32);
            const NodeId id = pending.back();
            pending.pop_back();
            if (needs[id] != 0) continue;
            needs[id] = cells;
            if (nodes[id].action == Action::enter || nodes[id].action == Action::call) nodes[id].value = cells;
            pending.insert(pending.end(), predecessors[id].begin(), predecessors[id].end());
        }
    }
    for (Entry& entry : graph.entries) entry.cells = needs[entry.head];
}

}  // namespace bitloom::boolx
