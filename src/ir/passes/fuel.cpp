// A `spend` can be paid in advance by one that every path to it has passed since the last loop header. Paths that then
// skip it pay too much, which only makes the next refuelling come sooner.
//
//     L1: spend 3; if t3 == 0 goto L2         L1: spend 7; if t3 == 0 goto L2
//         spend 4; …                    →         …
//     L2: …; goto L1                          L2: …; goto L1

#include <algorithm>

#include "ir/graph.hpp"
#include "ir/passes/passes.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::ir {

void merge_spending(Function& function, const Tuning& tuning) {
    struct Payer {
        Instruction* spend = nullptr;
        BlockId block = 0;
    };
    const Lists predecessors = find_predecessors(function);
    const Loops loops(function, predecessors);
    std::vector<Payer> at_end(function.blocks.size());
    for (BlockId id = 0; id < function.blocks.size(); ++id) {
        // The blocks on back edges have no payer yet, so a header has none either.
        Payer payer = id == 0 ? Payer{} : at_end[predecessors[id].front()];
        const auto agrees = [&](BlockId from) { return at_end[from].spend == payer.spend; };
        if (!ranges::all_of(predecessors[id], agrees) || loops.innermost[payer.block] != loops.innermost[id]) {
            payer = {};
        }
        for (Instruction& instruction : function.blocks[id].instructions) {
            if (instruction.op != Op::spend || !instruction.a.is_constant()) continue;
            if (payer.spend != nullptr && payer.spend->a.value + instruction.a.value <= tuning.most_in_advance) {
                payer.spend->a.value += std::exchange(instruction.a.value, 0);
            } else {
                payer = {&instruction, id};
            }
        }
        at_end[id] = payer;
    }
    for (Block& block : function.blocks) {
        std::erase_if(block.instructions, [](const Instruction& each) { return each.op == Op::spend && each.a.is(0); });
    }
}

}  // namespace bitloom::ir
