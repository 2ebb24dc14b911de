// A temporary is needed if an effect reads it, or a computation of one that is needed. So a counter that only feeds
// itself goes too.

#include "ir/graph.hpp"
#include "ir/passes/passes.hpp"

namespace bitloom::ir {
namespace {

bool only_computes(const Instruction& instruction) {
    return is_computation(instruction.op) && instruction.target.is_temporary();
}

std::vector<bool> find_needed(const Function& function) {
    std::vector<Register> pending;
    const Lists inputs(function.registers, [&](const auto& add) {
        pending.clear();
        for (const Block& block : function.blocks) {
            function.meter().spend(4 * block.instructions.size());
            for (const Instruction& instruction : block.instructions) {
                const auto need = [&](const Operand& input) {
                    if (only_computes(instruction)) return add(instruction.target.base, input.base);
                    pending.push_back(input.base);
                };
                for_each_use(instruction, need);
            }
        }
    });
    std::vector<bool> needed(function.registers);
    while (!pending.empty()) {
        const Register temporary = pending.back();
        pending.pop_back();
        if (needed[temporary]) continue;
        needed[temporary] = true;
        pending.insert(pending.end(), inputs[temporary].begin(), inputs[temporary].end());
    }
    return needed;
}

}  // namespace

void remove_dead_code(Function& function) {
    const std::vector<bool> needed = find_needed(function);
    bool emptied = false;
    for (Block& block : function.blocks) {
        for (Instruction& instruction : block.instructions) {
            if (instruction.op == Op::call && instruction.target.is_temporary() && !needed[instruction.target.base]) {
                instruction.target = {};
            }
        }
        const std::size_t removed = std::erase_if(block.instructions, [&](const Instruction& instruction) {
            return instruction.op == Op::discard || (only_computes(instruction) && !needed[instruction.target.base]);
        });
        emptied = emptied || (removed > 0 && block.instructions.size() == 1);
    }
    if (emptied) tidy(function);
}

}  // namespace bitloom::ir
