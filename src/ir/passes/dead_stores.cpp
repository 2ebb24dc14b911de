// A store is dead if every path from it writes or discards the same slot before anything can read it. One backward
// sweep finds those, taking each back edge for a read of everything.

#include <algorithm>

#include "ir/passes/effects.hpp"
#include "ir/passes/passes.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::ir {
namespace {

struct Doomed {
    Operand slot;

    bool operator==(const Doomed&) const = default;
};

bool contains(const std::vector<Doomed>& doomed, const Operand& slot) {
    return ranges::find(doomed, Doomed{slot}) != doomed.end();
}

// Takes `doomed` from after the instruction to before it, and returns whether the instruction is a dead store.
bool step_back(const Function& function, const Instruction& instruction, std::vector<Doomed>& doomed,
               std::size_t most) {
    const Op op = instruction.op;
    if (is_slot(instruction.target) && (is_computation(op) || op == Op::discard)) {
        if (contains(doomed, instruction.target)) return true;
        if (doomed.size() == most) doomed.erase(doomed.begin());
        doomed.push_back({instruction.target});
    }
    if (doomed.empty()) return false;
    const Effects effects = effects_of(function, instruction);
    follow_pointer(doomed, -effects.pointer_step);
    std::erase_if(doomed, [&](const Doomed& each) {
        bool read = effects.may_read(each.slot);
        for_each_source(instruction, [&](const Operand& source) {
            read = read || (source.is_memory() && overlap(source, each.slot));
        });
        return read;
    });
    return false;
}

}  // namespace

void remove_dead_stores(Function& function, const Tuning& tuning) {
    std::vector<std::vector<Doomed>> at_start(function.blocks.size());
    for (auto id = static_cast<BlockId>(function.blocks.size()); id-- > 0;) {
        auto& [instructions, successors, cold, rank] = function.blocks[id];
        function.meter().spend(16 * instructions.size());
        std::vector<Doomed> doomed = successors.empty() ? std::vector<Doomed>{} : at_start[successors[0]];
        for (const BlockId successor : successors) {
            std::erase_if(doomed, [&](const Doomed& each) { return !contains(at_start[successor], each.slot); });
        }
        auto kept = instructions.end();
        for (auto i = instructions.end(); i != instructions.begin();) {
            if (!step_back(function, *--i, doomed, tuning.most_doomed)) *--kept = *i;
        }
        instructions.erase(instructions.begin(), kept);
        at_start[id] = std::move(doomed);
    }
}

}  // namespace bitloom::ir
