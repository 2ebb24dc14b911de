#include "ir/passes/accesses.hpp"

#include <algorithm>

#include "ir/passes/effects.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::ir {

Access access_to(const Accesses& accesses, const Operand& slot) {
    const auto found = ranges::find(accesses, slot, &Access::slot);
    return found == accesses.end() ? Access{slot} : *found;
}

Forecast::Forecast(const Function& function, const Lists& predecessors, const Target& target)
    : function_(function),
      predecessors_(predecessors),
      target_(target),
      ahead_(function.blocks.size()),
      behind_(function.blocks.size()) {
    const auto count = static_cast<BlockId>(function.blocks.size());
    // The second sweep sees one round further along each loop.
    for (int sweep = 0; sweep < 2; ++sweep) {
        for (BlockId id = count; id-- > 0;) ahead_[id] = look_ahead(id, nullptr);
    }
    for (BlockId id = 0; id < count; ++id) behind_[id] = look_back(id);
}

bool Forecast::promotes(const Operand& operand) const {
    return is_slot(operand) && operand.bytes >= target_.narrowest_promoted;
}

Accesses Forecast::carried_into(BlockId header) const {
    const auto all = predecessors_[header];
    return merged(header, all.subspan(ranges::lower_bound(all, header) - all.begin()), behind_);
}

Accesses Forecast::after_each_mention(BlockId block) const {
    Accesses mentions;
    look_ahead(block, &mentions);
    return mentions;
}

Access& Forecast::touch(Accesses& accesses, const Operand& slot) const {
    constexpr std::size_t most = 16;
    if (const auto found = ranges::find(accesses, slot, &Access::slot); found != accesses.end()) {
        std::rotate(found, found + 1, accesses.end());
        return accesses.back();
    }
    if (accesses.size() >= std::min<std::size_t>(target_.registers + 2, most)) accesses.erase(accesses.begin());
    return accesses.emplace_back(Access{slot});
}

Accesses Forecast::merged(BlockId block, std::span<const BlockId> neighbours,
                          const std::vector<Accesses>& lists) const {
    constexpr std::size_t most_neighbours = 16;
    Accesses all;
    if (neighbours.size() > most_neighbours) return all;
    for (const BlockId neighbour : neighbours) {
        if (function_.blocks[neighbour].cold && !function_.blocks[block].cold) continue;
        if (all.empty()) {
            all = lists[neighbour];
            continue;
        }
        for (const Access& access : lists[neighbour]) {
            Access& either = touch(all, access.slot);
            either = {access.slot, either.read || access.read, either.written || access.written};
        }
    }
    return all;
}

Accesses Forecast::look_ahead(BlockId block, Accesses* mentions) const {
    const auto& [instructions, successors, cold, rank] = function_.blocks[block];
    function_.meter().spend(16 * instructions.size());
    Accesses ahead = merged(block, successors, ahead_);
    for (auto instruction = instructions.rbegin(); instruction != instructions.rend(); ++instruction) {
        const auto mention = [&](const Operand& operand, bool reads) {
            if (!promotes(operand)) return;
            Access& access = touch(ahead, operand);
            if (mentions != nullptr) mentions->push_back(access);
            access = {operand, reads, access.written || !reads};
        };
        if (!is_sweep(instruction->op)) mention(instruction->target, false);
        if (const Effects effects = effects_of(function_, *instruction); effects.any()) {
            follow_pointer(ahead, -effects.pointer_step);
            std::erase_if(ahead, [&](const Access& access) { return effects.may_write(access.slot); });
            for (Access& access : ahead) access.written = access.written && !effects.may_read(access.slot);
        }
        if (is_strided(instruction->op)) continue;
        for (const Operand* source : {&instruction->d, &instruction->c, &instruction->b, &instruction->a}) {
            mention(*source, true);
        }
    }
    return ahead;
}

Accesses Forecast::look_back(BlockId block) const {
    const auto all = predecessors_[block];
    const bool is_header = !all.empty() && all.back() >= block;
    Accesses behind = is_header ? Accesses{} : merged(block, all, behind_);
    for (const Instruction& instruction : function_.blocks[block].instructions) {
        for_each_source(instruction, [&](const Operand& source) {
            if (promotes(source)) touch(behind, source).read = true;
        });
        if (promotes(instruction.target)) touch(behind, instruction.target).written = true;
        if (const Effects effects = effects_of(function_, instruction); effects.any()) {
            follow_pointer(behind, effects.pointer_step);
            std::erase_if(behind, [&](const Access& access) { return effects.may_write(access.slot); });
        }
    }
    return behind;
}

}  // namespace bitloom::ir
