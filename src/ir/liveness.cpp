// Each temporary is followed back from the blocks that read it to those that write it. Few temporaries outlive their
// block, so this takes time in proportion to the answer, which sets of all temporaries for each block would not.

#include "ir/liveness.hpp"

#include <utility>

namespace bitloom::ir {
namespace {

using Pairs = MeteredVector<std::pair<std::uint32_t, std::uint32_t>>;

Lists grouped(std::size_t keys, const Pairs& pairs) {
    return {keys, [&](const auto& add) {
                for (const auto& [key, number] : pairs) add(key, number);
            }};
}

}  // namespace

Lists find_live(const Function& function, const Lists& predecessors) {
    Meter& meter = function.meter();
    Pairs early_reads(meter);  // a temporary, and a block that reads it before any write
    Pairs writes(meter);
    std::vector<BlockId> last_written_in(function.registers, no_block);
    for (BlockId id = 0; id < function.blocks.size(); ++id) {
        meter.spend(4 * function.blocks[id].instructions.size());
        for (const Instruction& instruction : function.blocks[id].instructions) {
            for_each_use(instruction, [&](const Operand& use) {
                if (last_written_in[use.base] != id) early_reads.emplace_back(use.base, id);
            });
            const Operand& target = instruction.target;
            if (target.is_temporary() && std::exchange(last_written_in[target.base], id) != id) {
                writes.emplace_back(target.base, id);
            }
        }
    }

    const Lists readers = grouped(function.registers, early_reads);
    const Lists writers = grouped(function.registers, writes);
    Pairs live(meter);
    // By block: the latest temporary that it was found to write, and to need.
    std::vector<Register> written(function.blocks.size(), pointer_register);
    std::vector<Register> needed = written;
    std::vector<BlockId> pending;
    for (Register temporary = first_temporary; temporary < function.registers; ++temporary) {
        if (readers[temporary].empty()) continue;
        for (const BlockId id : writers[temporary]) written[id] = temporary;
        pending.assign(readers[temporary].begin(), readers[temporary].end());
        while (!pending.empty()) {
            meter.spend(4);
            const BlockId id = pending.back();
            pending.pop_back();
            if (std::exchange(needed[id], temporary) == temporary) continue;
            live.emplace_back(id, temporary);
            for (const BlockId from : predecessors[id]) {
                if (written[from] != temporary) pending.push_back(from);
            }
        }
    }
    return grouped(function.blocks.size(), live);
}

}  // namespace bitloom::ir
