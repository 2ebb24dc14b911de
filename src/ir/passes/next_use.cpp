#include "ir/passes/next_use.hpp"

#include <algorithm>

#include "runtime/ranges.hpp"

namespace bitloom::ir {

NextUses::NextUses(const Function& function, const Loops& loops, const std::vector<BlockId>& order)
    : loops_(loops), starts_(order.size()), loop_ends_(order.size()), reads_(function.registers, [&](const auto& add) {
          std::uint32_t position = 0;
          for (const BlockId id : order) {
              starts_[id] = position;
              for (const Instruction& instruction : function.blocks[id].instructions) {
                  for_each_use(instruction, [&](const Operand& use) { add(use.base, position); });
                  ++position;
              }
              loop_ends_[id] = position;
          }
      }) {
    for (auto id = static_cast<BlockId>(order.size()); id-- > 0;) {
        const BlockId header = loops.is_header(id) ? loops.outer[id] : loops.innermost[id];
        if (header == no_block || function.blocks[id].cold != function.blocks[header].cold) continue;
        loop_ends_[header] = std::max(loop_ends_[header], loop_ends_[id]);
    }
}

std::uint64_t NextUses::distance(Register temporary, BlockId block, std::size_t nth) const {
    constexpr int most_loops = 4;
    const auto reads = reads_[temporary];
    const auto first_from = [&](std::uint64_t position) {
        const auto found = ranges::lower_bound(reads, position);
        return found == reads.end() ? beyond_loop - 1 : *found;
    };
    const std::uint64_t here = starts_[block] + nth;
    const std::uint64_t next = first_from(here);
    std::uint64_t left = 0;
    for (BlockId header = loops_.innermost[block]; header != no_block && left < most_loops * beyond_loop;
         header = loops_.outer[header], left += beyond_loop) {
        const std::uint64_t end = loop_ends_[header];
        if (next < end || here >= end) break;
        if (const std::uint64_t again = first_from(starts_[header]); again < here) {
            return left + (end - here) + (again - starts_[header]);
        }
    }
    return left + (next - here);
}

}  // namespace bitloom::ir
