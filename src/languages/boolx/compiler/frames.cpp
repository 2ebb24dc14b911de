#include "languages/boolx/compiler/frames.hpp"

#include <algorithm>
#include <utility>

namespace bitloom::boolx {

// Sizes are taken in falling order, and each is carried back to every node that leads to it and has none yet.
void size_frames(Graph& graph, const MeteredVector<std::int8_t>& cells_used, Meter& meter) {
    auto& nodes = graph.nodes;
    MeteredVector<std::pair<NodeId, NodeId>> edges(meter);  // to, from
    for (NodeId id = 0; id < nodes.size(); ++id) {
        meter.spend(64);
        graph.for_each_successor(nodes[id], [&](NodeId to) { edges.emplace_back(to, id); });
    }
    std::sort(edges.begin(), edges.end());

    MeteredVector<bool> sized(nodes.size(), false, meter);
    MeteredVector<NodeId> pending(meter);
    for (std::int32_t cells = Slot::reach; cells > 0; --cells) {
        for (NodeId id = 0; id < nodes.size(); ++id) {
            if (cells_used[id] == cells) pending.push_back(id);
        }
        while (!pending.empty()) {
            meter.spend(32);
            const NodeId id = pending.back();
            pending.pop_back();
            if (sized[id]) continue;
            sized[id] = true;
            if (nodes[id].action == Action::enter && cells_used[id] != 0) nodes[id].value = cells;
            auto edge = std::lower_bound(edges.begin(), edges.end(), std::pair(id, NodeId{0}));
            for (; edge != edges.end() && edge->first == id; ++edge) pending.push_back(edge->second);
        }
    }
}

}  // namespace bitloom::boolx
