#include "ir/tidy.hpp"

#include <array>

namespace bitloom::ir {
namespace {

bool jumps(const Instruction& instruction) { return instruction.op == Op::jump || instruction.op == Op::branch; }

void for_each_read(const Instruction& instruction, const auto& visit) {
    if (instruction.a.mentions_temporary()) visit(instruction.a.base);
    if (instruction.b.mentions_temporary()) visit(instruction.b.base);
    if (instruction.target.is_memory()) visit(instruction.target.base);
}

// Backwards, so that removing one result frees those that it was made from.
void remove_unread(Function& function) {
    MeteredVector<std::uint32_t> reads(function.registers, 0, function.meter());
    auto& instructions = function.instructions;
    for (const Instruction& instruction : instructions) for_each_read(instruction, [&](Register r) { ++reads[r]; });
    auto kept = instructions.end();
    for (auto i = instructions.end(); i != instructions.begin();) {
        function.meter().spend(4);
        Instruction& instruction = *--i;
        const Operand& target = instruction.target;
        const bool unread = target.is_register() && target.mentions_temporary() && reads[target.base] == 0;
        if (instruction.op == Op::add_carrying && kept != instructions.end() && kept->op == Op::carry) {
            ++reads[target.base];  // the carry depends on what the target held
        } else if (unread && is_computation(instruction.op)) {
            for_each_read(instruction, [&](Register r) { --reads[r]; });
            continue;
        }
        if (unread && instruction.op == Op::call) instruction.target = {};
        *--kept = instruction;
    }
    instructions.erase(instructions.begin(), kept);
}

void remove_idle_control(Function& function) {
    MeteredVector<std::uint32_t> uses(function.labels, 0, function.meter());
    auto& instructions = function.instructions;
    for (const Instruction& instruction : instructions) {
        if (jumps(instruction)) ++uses[instruction.index];
    }
    for (const auto& table : function.tables) {
        for (const Label label : table) ++uses[static_cast<std::uint32_t>(label)];
    }

    std::array<bool, 2> reachable{true, false};  // in the hot and in the cold code
    std::size_t kept = 0;
    for (const Instruction& instruction : instructions) {
        function.meter().spend(4);
        bool& live = reachable[instruction.cold ? 1 : 0];
        if (instruction.op == Op::label) {
            const Instruction* const last = kept > 0 ? &instructions[kept - 1] : nullptr;
            if (last != nullptr && jumps(*last) && last->index == instruction.index && last->cold == instruction.cold) {
                --kept;
                --uses[instruction.index];
                live = true;
            }
            if (uses[instruction.index] == 0) continue;
            live = true;
        }
        if (!live) {
            if (jumps(instruction)) --uses[instruction.index];
            continue;
        }
        live = instruction.op != Op::jump && instruction.op != Op::dispatch && instruction.op != Op::leave;
        instructions[kept++] = instruction;
    }
    instructions.resize(kept);
}

}  // namespace

void tidy(Function& function) {
    remove_idle_control(function);
    remove_unread(function);
}

}  // namespace bitloom::ir
