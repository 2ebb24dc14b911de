#include "engines/wasm/nesting.hpp"

#include <algorithm>
#include <numeric>

namespace bitloom::engines::wasm {

Nesting::Nesting(const ir::Function& function, const ir::Lists& predecessors)
    : nodes_(function.blocks.size()), order_(function.blocks.size()) {
    find_loops(predecessors, function.meter());
    dissolve_middle_loops();
    place_blocks();
}

// A loop is all that leads to its back edges from the header on. Unlike ir::Loops, this follows an inner loop's side
// entrances too: a block that was left out for that would come after the loop, and its edge would lead backwards.
void Nesting::find_loops(const ir::Lists& predecessors, Meter& meter) {
    std::vector<BlockId> outermost(nodes_.size());
    std::iota(outermost.begin(), outermost.end(), 0);
    std::vector<std::vector<BlockId>> entered_from(nodes_.size());
    for (auto header = static_cast<BlockId>(nodes_.size()); header-- > 0;) {
        std::vector<BlockId> pending(predecessors[header].begin(), predecessors[header].end());
        while (!pending.empty()) {
            meter.spend(4);
            BlockId block = pending.back();
            pending.pop_back();
            if (block < header) {
                entered_from[header].push_back(block);
                continue;
            }
            nodes_[header].is_header = true;
            while (outermost[block] != block) block = outermost[block] = outermost[outermost[block]];
            if (block == header) continue;
            outermost[block] = nodes_[block].parent = header;
            nodes_[header].size += nodes_[block].size;
            const std::vector<BlockId> sources = std::move(entered_from[block]);
            pending.insert(pending.end(), sources.begin(), sources.end());
        }
    }
}

// The outermost loops stay because the code pauses there, and the innermost because it spends its time there.
void Nesting::dissolve_middle_loops() {
    constexpr int levels_kept = 12;  // at either end
    std::vector<int> height(nodes_.size());
    for (auto id = static_cast<BlockId>(nodes_.size()); id-- > 0;) {
        const BlockId outer = parent(id);
        if (is_header(id) && outer != ir::no_block) height[outer] = std::max(height[outer], height[id] + 1);
    }
    std::vector<int> depth(nodes_.size());
    for (BlockId id = 0; id < nodes_.size(); ++id) {
        Node& node = nodes_[id];
        if (node.parent == ir::no_block) continue;
        depth[id] = depth[node.parent] + 1;
        if (!is_header(node.parent)) node.parent = parent(node.parent);
        if (depth[id] >= levels_kept && height[id] >= levels_kept) node = {.parent = node.parent};
    }
}

// A loop's members keep their order, which is reverse postorder, so no edge between them leads backwards.
void Nesting::place_blocks() {
    std::uint32_t next_at_top = 0;
    std::vector<std::uint32_t> next_in(nodes_.size());
    for (BlockId id = 0; id < nodes_.size(); ++id) {
        Node& node = nodes_[id];
        std::uint32_t& next = node.parent == ir::no_block ? next_at_top : next_in[node.parent];
        node.position = next;
        next += node.size;
        next_in[id] = node.position + 1;
        order_[node.position] = id;
    }
}

BlockId Nesting::entered(BlockId from, BlockId to) const {
    while (!contains(parent(to), from)) to = parent(to);
    return to;
}

}  // namespace bitloom::engines::wasm
