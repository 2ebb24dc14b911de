// Arranges a function's blocks as WebAssembly needs them: each loop in one piece, and every edge leading forwards or
// to the header of a loop that it is in. With the edges 0→1, 1→2, 1→3, 3→1, 3→4 and 2→4, the order is
//
//     0  loop( 1  3 )  2  4
//
// The *members* of a loop are its blocks and its inner loops, each of which goes by its header. The whole function
// counts as a loop called no_block. An edge 0→3 would make the graph irreducible, and 3 a *side entrance*.
//
// WebKit weighs a block by ten to the power of its depth in loops, in a float, and its register allocator crashes once
// that overflows. So in a very deep nest the middle loops are *dissolved*: their members join the loop round them, and
// the edges to their headers are the only ones that lead backwards to a block that is no header.

#pragma once

#include <vector>

#include "ir/graph.hpp"

namespace bitloom::engines::wasm {

using ir::BlockId;

class Nesting {
public:
    // The function is tidied.
    Nesting(const ir::Function& function, const ir::Lists& predecessors);

    const std::vector<BlockId>& order() const { return order_; }
    std::uint32_t position(BlockId block) const { return nodes_[block].position; }
    // The position after a block, or after the loop if it is a header.
    std::uint32_t end(BlockId member) const { return position(member) + nodes_[member].size; }

    bool is_header(BlockId block) const { return nodes_[block].is_header; }
    // The loop that this is a member of. For a header, that is the one round its own.
    BlockId parent(BlockId member) const { return nodes_[member].parent; }
    bool contains(BlockId loop, BlockId block) const {
        return loop == ir::no_block || (position(loop) <= position(block) && position(block) < end(loop));
    }
    // The outermost loop that holds `to` but not `from`, or else `to` itself.
    BlockId entered(BlockId from, BlockId to) const;
    bool leads_back(BlockId from, BlockId to) const { return position(to) <= position(from); }
    // Whether a branch can take the edge. The others go by way of a loop's top.
    bool is_direct(BlockId from, BlockId to) const {
        return leads_back(from, to) ? is_header(to) : entered(from, to) == to;
    }

private:
    struct Node {
        BlockId parent = ir::no_block;
        bool is_header = false;
        std::uint32_t size = 1;
        std::uint32_t position = 0;
    };

    void find_loops(const ir::Lists& predecessors, Meter& meter);
    void dissolve_middle_loops();
    void place_blocks();

    std::vector<Node> nodes_;
    std::vector<BlockId> order_;
};

}  // namespace bitloom::engines::wasm
