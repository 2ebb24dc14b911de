#include "ir/passes/accesses.hpp"

#include <algorithm>

#include "ir/passes/effects.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::ir {

Access Accesses::to(const Operand& slot) const {
    const auto found = ranges::find_if(all(), [&](const Access& access) { return access.is_to(slot); });
    return found == all().end() ? Access{} : *found;
}

Access& Accesses::touch(const Operand& slot, std::size_t most) {
    Access touched{static_cast<std::int32_t>(slot.value), static_cast<std::uint8_t>(slot.base), slot.bytes};
    std::size_t at = size_;
    while (at > 0 && !items_[at - 1].is_to(slot)) --at;
    if (at == 0 && size_ < most) return items_[size_++] = touched;
    if (at > 0) touched = items_[--at];
    for (; at + 1 < size_; ++at) items_[at] = items_[at + 1];
    return items_[at] = touched;
}

void Accesses::update(std::int64_t pointer_step, const auto& drops) {
    std::size_t kept = 0;
    for (Access access : all()) {
        const Operand slot = after_step(access.slot(), pointer_step);
        access.offset = static_cast<std::int32_t>(slot.value);
        if (is_slot(slot) && !drops(slot)) items_[kept++] = access;
    }
    size_ = kept;
}

Forecast::Forecast(const Function& function, const Lists& predecessors, const Target& target, const Tuning& tuning)
    : function_(function),
      predecessors_(predecessors),
      target_(target),
      tuning_(tuning),
      most_(std::min<std::size_t>(target.registers + 2, Accesses::capacity)),
      blurred_(function.blocks.size()),
      ahead_(function.blocks.size()),
      behind_(function.blocks.size()) {
    find_blurred();
    const auto count = static_cast<BlockId>(function.blocks.size());
    std::vector<BlockId> in_short_loops;
    for (BlockId id = 0, end = 0; id < count; ++id) {
        if (id > 0 && predecessors[id].back() - id < tuning_.longest_loop)
            end = std::max(end, predecessors[id].back() + 1);
        if (id < end) in_short_loops.push_back(id);
    }
    for (BlockId id = count; id-- > 0;) ahead_[id] = look_ahead(id, nullptr);
    // A second sweep sees one round further.
    for (auto id = in_short_loops.rbegin(); id != in_short_loops.rend(); ++id) ahead_[*id] = look_ahead(*id, nullptr);
    for (const BlockId id : in_short_loops) behind_[id] = look_back(id);
}

// Follows the pointer, as a distance from the last block that lost track of it. A loop is known to walk only once its
// end has been seen, so what follows it takes a second sweep.
void Forecast::find_blurred() {
    using Position = std::pair<BlockId, std::int64_t>;
    const auto count = static_cast<BlockId>(function_.blocks.size());
    std::vector<std::optional<std::int64_t>> steps(count, 0);
    for (BlockId id = 0; id < count; ++id) {
        for (const Instruction& instruction : function_.blocks[id].instructions) {
            if (!instruction.target.is_pointer() || !steps[id]) continue;
            const Effects effects = effects_of(function_, instruction);
            steps[id] = effects.writes_cells ? std::nullopt : std::optional(*steps[id] + effects.pointer_step);
        }
    }
    std::vector<Position> at_start(count);
    std::vector<Position> at_end(count);
    for (int sweep = 0; sweep < 2; ++sweep) {
        for (BlockId id = 0; id < count; ++id) {
            const auto counts = [&](BlockId from) { return !function_.blocks[from].cold || function_.blocks[id].cold; };
            std::optional<Position> agreed;
            for (const BlockId from : predecessors_[id]) {
                if (from >= id || !counts(from)) continue;
                if (agreed.value_or(at_end[from]) != at_end[from]) blurred_[id] = true;
                agreed = at_end[from];
            }
            at_start[id] = agreed && !blurred_[id] ? *agreed : Position{id, 0};
            at_end[id] =
                steps[id] ? Position{at_start[id].first, at_start[id].second + *steps[id]} : Position{id + count, 0};
            for (const BlockId to : function_.blocks[id].successors) {
                if (to <= id && at_end[id] != at_start[to] && (!function_.blocks[id].cold || function_.blocks[to].cold))
                    blurred_[to] = true;
            }
        }
    }
}

bool Forecast::promotes(const Operand& operand) const {
    return is_slot(operand) && operand.bytes >= target_.narrowest_promoted;
}

Accesses Forecast::carried_into(BlockId header) const {
    const auto all = predecessors_[header];
    if (all.back() - header >= tuning_.longest_loop) return {};
    return merged(header, all.subspan(ranges::lower_bound(all, header) - all.begin()), false);
}

Accesses Forecast::merged(BlockId block, std::span<const BlockId> neighbours, bool ahead) const {
    Accesses all;
    if (neighbours.size() > tuning_.most_neighbours) return all;
    for (const BlockId neighbour : neighbours) {
        if (function_.blocks[neighbour].cold && !function_.blocks[block].cold) continue;
        Accesses theirs = (ahead ? ahead_ : behind_)[neighbour];
        if (ahead && neighbour > block && blurred_[neighbour])
            theirs.update(0, [](const Operand& slot) { return slot.base == pointer_register; });
        if (all.all().empty()) {
            all = theirs;
            continue;
        }
        for (const Access& access : theirs.all()) {
            Access& either = all.touch(access.slot(), most_);
            either.read = either.read || access.read;
            either.written = either.written || access.written;
        }
    }
    return all;
}

Accesses Forecast::look_ahead(BlockId block, std::vector<Access>* mentions) const {
    const auto& [instructions, successors, cold, rank] = function_.blocks[block];
    function_.meter().spend(16 * instructions.size());
    Accesses ahead = merged(block, successors, true);
    for (auto instruction = instructions.rbegin(); instruction != instructions.rend(); ++instruction) {
        const auto mention = [&](const Operand& operand, bool reads) {
            if (!promotes(operand)) return;
            Access& access = ahead.touch(operand, most_);
            if (mentions != nullptr) mentions->push_back(access);
            access.read = reads;
            access.written = access.written || !reads;
        };
        if (!is_sweep(instruction->op)) mention(instruction->target, false);
        if (const Effects effects = effects_of(function_, *instruction); effects.any()) {
            ahead.update(-effects.pointer_step, [&](const Operand& slot) { return effects.may_write(slot); });
            for (Access& access : ahead.all()) access.written = access.written && !effects.may_read(access.slot());
        }
        if (is_strided(instruction->op)) continue;
        for (const Operand* source : {&instruction->d, &instruction->c, &instruction->b, &instruction->a})
            mention(*source, true);
    }
    return ahead;
}

Accesses Forecast::look_back(BlockId block) const {
    const auto all = predecessors_[block];
    Accesses behind = all.back() >= block ? Accesses{} : merged(block, all, false);
    if (blurred_[block]) behind.update(0, [](const Operand& slot) { return slot.base == pointer_register; });
    for (const Instruction& instruction : function_.blocks[block].instructions) {
        for_each_source(instruction, [&](const Operand& source) {
            if (promotes(source)) behind.touch(source, most_).read = true;
        });
        if (instruction.op == Op::discard) {
            behind.update(0, [&](const Operand& slot) { return slot == instruction.target; });
        } else if (promotes(instruction.target)) {
            behind.touch(instruction.target, most_).written = true;
        }
        if (const Effects effects = effects_of(function_, instruction); effects.any()) {
            behind.update(effects.pointer_step, [&](const Operand& slot) { return effects.may_write(slot); });
        }
    }
    return behind;
}

}  // namespace bitloom::ir
