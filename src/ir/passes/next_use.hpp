// How soon a temporary is read again, as the allocator reckons it: in instructions along the layout, except that a read
// anywhere in the current loop is nearer than any outside it.

#pragma once

#include <cstdint>
#include <vector>

#include "ir/graph.hpp"

namespace bitloom::ir {

class NextUses {
public:
    // Each loop that must be left on the way to a read adds this much.
    static constexpr std::uint64_t beyond_loop = std::uint64_t{1} << 32U;

    NextUses(const Function& function, const Loops& loops, const std::vector<BlockId>& order);

    // From the start of the nth instruction of a block.
    std::uint64_t distance(Register temporary, BlockId block, std::size_t nth) const;

private:
    const Loops& loops_;
    std::vector<std::uint32_t> starts_;     // by block: the position of its first instruction
    std::vector<std::uint32_t> loop_ends_;  // by header: the position after its last block that is no colder
    Lists reads_;                           // by temporary: positions
};

}  // namespace bitloom::ir
