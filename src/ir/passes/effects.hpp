// How instructions bear on memory, for the passes that reason about it.

#pragma once

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <vector>

#include "ir/ir.hpp"

namespace bitloom::ir {

// Memory that passes can tell from all other: a cell near the pointer, or a field of the context.
inline bool is_slot(const Operand& operand) {
    return operand.is_memory() && !operand.apart &&
           (operand.base == context_register ||
            (operand.base == pointer_register && std::abs(operand.value) <= near_bytes - 8));
}

inline bool overlap(const Operand& a, const Operand& b) {
    return a.base == b.base && a.value < b.value + b.bytes && b.value < a.value + a.bytes;
}

// What an instruction may do beyond reading and writing the slots that it names.
struct Effects {
    bool reads_cells = false;
    bool writes_cells = false;  // or it takes the pointer who knows where; it then reads them too
    bool uses_context = false;  // reading and writing
    std::int64_t pointer_step = 0;

    bool any() const { return reads_cells || uses_context || pointer_step != 0; }
    bool may_read(const Operand& slot) const { return slot.base == pointer_register ? reads_cells : uses_context; }
    bool may_write(const Operand& slot) const { return slot.base == pointer_register ? writes_cells : uses_context; }
};

inline Effects effects_of(const Function& function, const Instruction& instruction) {
    const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
    const auto unnamed_cell = [](const Operand& operand) {
        return operand.is_memory() && operand.base >= first_temporary && !operand.apart;
    };
    Effects effects;
    if (target.is_pointer() && op == Op::add && a == target && b.is(sign_extended(b.value, 4)))
        return {.pointer_step = b.value};
    effects.uses_context = op == Op::call || op == Op::leave;
    effects.writes_cells = target.is_pointer() || unnamed_cell(target) || is_sweep(op) || op == Op::leave ||
                           (op == Op::call && function.helpers[index]->touches_cells);
    effects.reads_cells = effects.writes_cells || op == Op::search || unnamed_cell(a) || unnamed_cell(b) ||
                          unnamed_cell(c) || unnamed_cell(d);
    return effects;
}

// What a slot is called after the pointer has moved by `step`. It may no longer be a slot.
inline Operand after_step(Operand slot, std::int64_t step) {
    if (slot.base == pointer_register) slot.value -= step;
    return slot;
}

template <typename Item>
void follow_pointer(std::vector<Item>& items, std::int64_t step) {
    if (step == 0) return;
    for (Item& item : items) item.slot = after_step(item.slot, step);
    std::erase_if(items, [](const Item& item) { return !is_slot(item.slot); });
}

}  // namespace bitloom::ir
