#include <algorithm>
#include <array>
#include <bit>
#include <unordered_map>

#include "engines/portable/bytecode.hpp"
#include "ir/allocate.hpp"

namespace bitloom::engines::portable {
namespace {

using ir::Op;
using ir::Operand;

Opcode opcode_after(Opcode first, auto steps) {
    return static_cast<Opcode>(static_cast<unsigned>(first) + static_cast<unsigned>(steps));
}

bool near_pointer(const Operand& operand) { return operand.is_memory() && operand.base == ir::pointer_register; }
bool is_pointer(const Operand& operand) { return operand.is_register() && operand.base == ir::pointer_register; }
bool is_small(const Operand& operand) {
    return operand.is_constant() && operand.value == static_cast<std::int32_t>(operand.value);
}
std::int32_t field(const Operand& operand) { return static_cast<std::int32_t>(operand.value); }

unsigned commonest_cell_bytes(const ir::Function& function) {
    std::array<std::size_t, 9> counts{};
    for (const ir::Instruction& instruction : function.instructions) {
        if (instruction.op == Op::scan) return instruction.a.bytes;
        if (near_pointer(instruction.target)) ++counts[instruction.target.bytes];
        if (near_pointer(instruction.a)) ++counts[instruction.a.bytes];
    }
    return static_cast<unsigned>(std::max_element(counts.begin() + 1, counts.end()) - counts.begin());
}

class Translator {
public:
    explicit Translator(const ir::Function& function)
        : function_(function),
          allocation_(ir::allocate(function, 0)),
          code_{MeteredVector<Instruction>(function.meter()),
                MeteredVector<std::uint64_t>(first_home + allocation_.slots, function.meter()),
                MeteredVector<std::int32_t>(function.meter()),
                function.helpers,
                function.refuel,
                commonest_cell_bytes(function)},
          placed_(function.labels, function.meter()) {}

    Bytecode run() {
        for (const auto& table : function_.tables) {
            table_starts_.push_back(static_cast<std::int32_t>(code_.targets.size()));
            for (const ir::Label label : table) code_.targets.push_back(static_cast<std::int32_t>(label));
        }
        ir::for_each_in_layout(function_, [&](const ir::Instruction& instruction) {
            if (!translate_on_cells(instruction)) translate_on_slots(instruction);
        });
        for (std::int32_t& target : code_.targets) target = placed_[target];
        for (std::int32_t at = 0; at < size(); ++at) {
            Instruction& instruction = code_.instructions[at];
            if (has_label(instruction.opcode)) instruction.to = placed_[instruction.to] - at;
        }
        return std::move(code_);
    }

private:
    static constexpr std::int32_t scratch = carry_slot + 1;  // three slots, for operands that are in memory
    static constexpr std::int32_t first_home = scratch + 3;

    static bool has_label(Opcode opcode) {
        return (opcode >= Opcode::if_equal && opcode <= Opcode::if_bit_clear) || opcode == Opcode::jump ||
               opcode >= Opcode::if_cell_zero;
    }

    std::int32_t size() const { return static_cast<std::int32_t>(code_.instructions.size()); }
    bool is_cell(const Operand& operand) const { return near_pointer(operand) && operand.bytes == code_.cell_bytes; }

    bool emit(Instruction instruction) {
        code_.instructions.push_back(instruction);
        return true;
    }

    // The last instruction, if it has this opcode and no label stands between it and the next.
    Instruction* previous(Opcode opcode) {
        return size() > last_label_ && code_.instructions.back().opcode == opcode ? &code_.instructions.back()
                                                                                  : nullptr;
    }

    std::optional<Instruction> take_back(Opcode opcode) {
        if (previous(opcode) == nullptr) return std::nullopt;
        const Instruction taken = code_.instructions.back();
        code_.instructions.pop_back();
        return taken;
    }

    bool translate_on_cells(const ir::Instruction& instruction) {
        const auto& [op, condition, cold, index, target, a, b] = instruction;
        if (op == Op::branch && is_cell(a) && b.is_constant() && b.value == 0 &&
            condition <= ir::Condition::not_equal) {
            return branch_on_cell(field(a), condition == ir::Condition::not_equal, static_cast<std::int32_t>(index));
        }
        if (op == Op::add && is_pointer(target) && a == target && is_small(b))
            return emit({Opcode::move_pointer, field(b)});
        if (!is_cell(target) || !is_cell(a))
            return op == Op::move && is_cell(target) && is_small(a) && set_cell(field(target), field(a));

        if (op == Op::move) return emit({Opcode::copy_cell, field(target), field(a), 1});
        if (op == Op::add && is_small(b)) {
            return a == target ? add_to_cell(field(target), field(b))
                               : emit({Opcode::copy_cell, field(target), field(a), 1, field(b)});
        }
        if (op == Op::multiply && is_small(b)) return emit({Opcode::copy_cell, field(target), field(a), field(b)});
        if (op == Op::add_product && is_small(b)) return emit({Opcode::add_cell, field(target), field(a), field(b)});
        if ((op == Op::add || op == Op::subtract) && a == target && is_cell(b)) {
            return emit({Opcode::add_cell, field(target), field(b), op == Op::add ? 1 : -1});
        }
        return false;
    }

    bool set_cell(std::int32_t cell, std::int32_t value) {
        Instruction* const sum = previous(Opcode::add_cell);
        if (sum == nullptr || sum->b != cell) return emit({Opcode::set_cell, cell, value});
        *sum = {Opcode::drain_cell, sum->a, sum->b, sum->c, value};
        return true;
    }

    bool add_to_cell(std::int32_t cell, std::int32_t amount) {
        const auto other = take_back(Opcode::add_to_cell);
        return other ? emit({Opcode::add_to_two, other->a, other->b, cell, amount})
                     : emit({Opcode::add_to_cell, cell, amount});
    }

    bool branch_on_cell(std::int32_t cell, bool if_set, std::int32_t label) {
        const auto spend = if_set ? take_back(Opcode::spend) : std::nullopt;
        if (!spend) return emit({if_set ? Opcode::if_cell : Opcode::if_cell_zero, cell, 0, 0, label});
        const auto move = take_back(Opcode::move_pointer);
        return emit({Opcode::repeat, cell, move ? move->a : 0, spend->a, label});
    }

    void translate_on_slots(const ir::Instruction& instruction) {
        const auto index = static_cast<std::int32_t>(instruction.index);
        switch (instruction.op) {
            case Op::remark: break;
            case Op::label: placed_[index] = last_label_ = size(); break;
            case Op::jump: emit({.opcode = Opcode::jump, .to = index}); break;
            case Op::branch:
                emit({opcode_after(Opcode::if_equal, instruction.condition), read(instruction.a, scratch),
                      read(instruction.b, scratch + 1), 0, index});
                break;
            case Op::dispatch: emit({Opcode::dispatch, read(instruction.a, scratch), table_starts_[index]}); break;
            case Op::spend: emit({Opcode::spend, field(instruction.a)}); break;
            case Op::scan: emit({Opcode::scan, field(instruction.a), field(instruction.b)}); break;
            case Op::leave: emit({Opcode::leave, read(instruction.a, scratch)}); break;
            default: compute(instruction);
        }
    }

    void compute(const ir::Instruction& instruction) {
        const auto& [op, condition, cold, index, target, a, b] = instruction;
        std::int32_t result = target.is_register() ? slot_of(target.base) : scratch + 2;
        if (op == Op::move && (a.is_memory() || target.is_memory())) {
            result = read(a, result);
        } else {
            if (op == Op::add_product || op == Op::add_carrying) read(target, result);
            emit({op == Op::call ? Opcode::call : opcode_after(Opcode::move, op), result, read(a, scratch),
                  read(b, scratch + 1),
                  op == Op::call ? static_cast<std::int32_t>(index) : static_cast<std::int32_t>(condition)});
        }
        if (is_cell(target)) {
            emit({Opcode::store_cell, field(target), result});
        } else if (target.is_memory()) {
            emit({opcode_after(Opcode::store_1, std::countr_zero(target.bytes)), result, slot_of(target.base),
                  field(target)});
        } else if (is_pointer(target)) {
            emit({Opcode::take_pointer});
        }
    }

    // The slot that holds the operand, which is `spare` if it has to be loaded.
    std::int32_t read(const Operand& operand, std::int32_t spare) {
        if (operand.is_register()) return slot_of(operand.base);
        if (operand.is_constant()) return constant_slot(operand.value);
        if (is_cell(operand)) {
            emit({Opcode::load_cell, spare, field(operand)});
        } else if (operand.is_memory()) {
            emit({opcode_after(Opcode::load_1, std::countr_zero(operand.bytes)), spare, slot_of(operand.base),
                  field(operand)});
        }
        return spare;
    }

    std::int32_t slot_of(ir::Register number) const {
        return static_cast<std::int32_t>(number < ir::first_temporary ? number
                                                                      : first_home + allocation_.homes[number]);
    }

    std::int32_t constant_slot(std::int64_t value) {
        const auto [entry, added] = constants_.try_emplace(value, code_.slots.size());
        if (added) code_.slots.push_back(value);
        return entry->second;
    }

    const ir::Function& function_;
    ir::Allocation allocation_;
    Bytecode code_;
    MeteredVector<std::int32_t> placed_;
    std::vector<std::int32_t> table_starts_;
    std::unordered_map<std::int64_t, std::int32_t> constants_;
    std::int32_t last_label_ = 0;
};

}  // namespace

Bytecode translate(const ir::Function& function) { return Translator(function).run(); }

}  // namespace bitloom::engines::portable
