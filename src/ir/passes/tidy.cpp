#include <algorithm>
#include <utility>

#include "ir/passes/passes.hpp"

namespace bitloom::ir {
namespace {

bool only_jumps(const Block& block) { return block.instructions.size() == 1 && block.instructions[0].op == Op::jump; }

void bypass_jumps(Function& function) {
    constexpr int most_hops = 16;  // since they may go round in a circle
    for (Block& block : function.blocks) {
        for (BlockId& to : block.successors) {
            for (int hops = 0; hops < most_hops && only_jumps(function.blocks[to]); ++hops) {
                to = function.blocks[to].successors[0];
            }
        }
        if (block.successors.size() > 1 && std::count(block.successors.begin(), block.successors.end(),
                                                      block.successors[0]) == std::ssize(block.successors)) {
            block.successors.resize(1);
            block.instructions.back() = {Op::jump};
        }
    }
}

// The successor that the search enters last is the one that comes first.
std::vector<BlockId> reverse_postorder(const Function& function) {
    struct Visit {
        BlockId block;
        bool leaving;
    };
    const auto ranks_lower = [&](Visit a, Visit b) {
        return function.blocks[a.block].rank < function.blocks[b.block].rank;
    };
    std::vector<BlockId> order;
    std::vector<bool> seen(function.blocks.size());
    for (std::vector<Visit> stack{{0, false}}; !stack.empty();) {
        function.meter().spend(16);
        const auto [id, leaving] = stack.back();
        stack.pop_back();
        if (leaving) order.push_back(id);
        if (seen[id]) continue;
        seen[id] = true;
        stack.push_back({id, true});
        const auto first = std::ssize(stack);
        for (const BlockId successor : function.blocks[id].successors) stack.push_back({successor, false});
        std::sort(stack.begin() + first, stack.end(), ranks_lower);
    }
    std::reverse(order.begin(), order.end());
    return order;
}

// Leaves a block that has become part of another without instructions.
void join_chains(Function& function, const std::vector<BlockId>& order) {
    std::vector<std::uint32_t> entrances(function.blocks.size());
    for (const BlockId id : order) {
        for (const BlockId successor : function.blocks[id].successors) ++entrances[successor];
    }
    for (const BlockId id : order) {
        Block& block = function.blocks[id];
        while (!block.instructions.empty() && block.instructions.back().op == Op::jump &&
               entrances[block.successors[0]] == 1) {
            Block next = std::exchange(function.blocks[block.successors[0]], {});
            block.instructions.pop_back();
            block.instructions.insert(block.instructions.end(), next.instructions.begin(), next.instructions.end());
            block.successors = std::move(next.successors);
        }
    }
}

}  // namespace

void tidy(Function& function) {
    bypass_jumps(function);
    std::vector<BlockId> order = reverse_postorder(function);
    join_chains(function, order);
    std::erase_if(order, [&](BlockId id) { return function.blocks[id].instructions.empty(); });

    std::vector<BlockId> renamed(function.blocks.size());
    for (BlockId i = 0; i < order.size(); ++i) renamed[order[i]] = i;
    std::vector<Block> blocks;
    blocks.reserve(order.size());
    std::vector<bool> follows_hot(order.size());
    follows_hot[0] = true;
    for (const BlockId id : order) {
        Block& block = blocks.emplace_back(std::move(function.blocks[id]));
        block.rank = renamed[id];
        block.cold = block.cold || !follows_hot[renamed[id]];
        for (BlockId& successor : block.successors) {
            successor = renamed[successor];
            if (!block.cold) follows_hot[successor] = true;
        }
    }
    function.blocks = std::move(blocks);
}

}  // namespace bitloom::ir
