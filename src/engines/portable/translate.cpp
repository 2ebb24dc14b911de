#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <span>
#include <unordered_map>

#include "engines/portable/bytecode.hpp"
#include "ir/layout.hpp"

namespace bitloom::engines::portable {
namespace {

using ir::Op;
using ir::Operand;

Opcode opcode_after(Opcode first, auto steps) {
    return static_cast<Opcode>(static_cast<unsigned>(first) + static_cast<unsigned>(steps));
}

bool near_pointer(const Operand& operand) { return operand.is_memory() && operand.base == ir::pointer_register; }
bool is_small(const Operand& operand) { return operand.is(static_cast<std::int32_t>(operand.value)); }
std::int32_t field(const Operand& operand) { return static_cast<std::int32_t>(operand.value); }
std::int32_t slot_of(const Operand& operand) { return static_cast<std::int32_t>(operand.base); }

unsigned commonest_cell_bytes(const ir::Function& function) {
    std::array<std::size_t, 9> counts{};
    for (const ir::Block& block : function.blocks) {
        for (const ir::Instruction& instruction : block.instructions) {
            if (near_pointer(instruction.target)) ++counts[instruction.target.bytes];
            if (near_pointer(instruction.a)) ++counts[instruction.a.bytes];
        }
    }
    return static_cast<unsigned>(std::max_element(counts.begin() + 1, counts.end()) - counts.begin());
}

class Translator {
public:
    explicit Translator(const ir::Function& function)
        : function_(function),
          code_{MeteredVector<Instruction>(function.meter()),
                MeteredVector<std::uint64_t>(scratch + 4, function.meter()),
                MeteredVector<std::int32_t>(function.meter()),
                MeteredVector<std::uint64_t>(function.frame_bytes / 8, function.meter()),
                MeteredVector<std::uint64_t>(function.meter()),
                MeteredVector<SweepShape>(function.meter()),
                function.helpers,
                function.refuel,
                commonest_cell_bytes(function)},
          placed_(function.blocks.size()) {}

    Bytecode run() {
        for (const std::vector<std::uint64_t>& item : function_.data) {
            data_starts_.push_back(static_cast<std::int32_t>(code_.data.size()));
            code_.data.insert(code_.data.end(), item.begin(), item.end());
        }
        const std::vector<ir::BlockId> order = ir::layout(function_);
        for (std::size_t i = 0; i < order.size(); ++i) {
            placed_[order[i]] = block_start_ = size();
            filled_.fill(8);
            translate(function_.blocks[order[i]], i + 1 < order.size() ? order[i + 1] : ir::no_block);
        }
        for (std::int32_t& target : code_.targets) target = placed_[target];
        for (std::int32_t at = 0; at < size(); ++at) {
            Instruction& instruction = code_.instructions[at];
            if (has_label(instruction.opcode)) instruction.to = placed_[instruction.to] - at;
        }
        return std::move(code_);
    }

private:
    static constexpr std::int32_t scratch = length_slot + 1;  // four slots, for operands that have to be prepared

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

    // The block's last instruction so far, if it has this opcode.
    Instruction* previous(Opcode opcode) {
        return size() > block_start_ && code_.instructions.back().opcode == opcode ? &code_.instructions.back()
                                                                                   : nullptr;
    }

    std::optional<Instruction> take_back(Opcode opcode) {
        if (previous(opcode) == nullptr) return std::nullopt;
        const Instruction taken = code_.instructions.back();
        code_.instructions.pop_back();
        return taken;
    }

    void translate(const ir::Block& block, ir::BlockId next) {
        function_.meter().spend(32 * block.instructions.size());
        for (std::size_t i = 0; i + 1 < block.instructions.size(); ++i) {
            const ir::Instruction instruction = ir::with_raw_sources(block.instructions[i]);
            if (!translate_on_cells(instruction)) translate_on_slots(instruction);
            const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
            if (target.is_register())
                filled_[target.base] = op == Op::move && a.is_memory() ? a.bytes : op == Op::compare ? 1 : 8;
            if (is_scan(std::span(block.instructions).subspan(i))) {
                code_.instructions.back().opcode = predictable ? Opcode::short_scan : Opcode::scan;
                i += 2;
            }
        }
        end(block, next);
    }

    // Whether a search that has just become find_zero is followed by a move and a spend of its distance.
    bool is_scan(std::span<const ir::Instruction> rest) {
        if (rest[0].op != Op::search || previous(Opcode::find_zero) == nullptr) return false;
        const ir::Instruction& move = rest[1];
        return move.op == (rest[0].d.value > 0 ? Op::add : Op::subtract) && move.target.is_pointer() &&
               move.a == move.target && move.b == rest[0].target && rest[2].op == Op::spend && rest[2].a == move.b;
    }

    void end(const ir::Block& block, ir::BlockId next) {
        const auto& [op, condition, predictable, index, target, a, b, c, d] = block.instructions.back();
        if (op == Op::leave) {
            emit({Opcode::leave, read(a, scratch)});
        } else if (op == Op::dispatch) {
            emit({Opcode::dispatch, read(a, scratch), static_cast<std::int32_t>(code_.targets.size())});
            code_.targets.insert(code_.targets.end(), block.successors.begin(), block.successors.end());
        } else {
            const auto [taken, condition_taken, otherwise] = ir::exits_of(block, next);
            if (taken != ir::no_block) branch(condition_taken, a, b, static_cast<std::int32_t>(taken));
            if (otherwise != next) emit({.opcode = Opcode::jump, .to = static_cast<std::int32_t>(otherwise)});
        }
    }

    bool branch(ir::Condition condition, const Operand& a, const Operand& b, std::int32_t block) {
        if (!is_cell(a) || !b.is(0) || condition > ir::Condition::not_equal) {
            return emit({opcode_after(Opcode::if_equal, condition), read(a, scratch), read(b, scratch + 1), 0, block});
        }
        if (condition == ir::Condition::equal) return emit({Opcode::if_cell_zero, field(a), 0, 0, block});
        const Instruction* const spend = previous(Opcode::spend);
        if (spend == nullptr || spend->c == 0) return emit({Opcode::if_cell, field(a), 0, 0, block});
        const std::int32_t fuel = take_back(Opcode::spend)->c;
        const auto move = take_back(Opcode::move_pointer);
        return emit({Opcode::repeat, field(a), move ? move->a : 0, fuel, block});
    }

    bool translate_on_cells(const ir::Instruction& instruction) {
        const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
        if (op == Op::add && target.is_pointer() && a == target && is_small(b)) {
            return emit({Opcode::move_pointer, field(b)});
        }
        if (op == Op::search && condition == ir::Condition::equal && is_cell(a) && b.is(0) && !c.exists() &&
            target.is_temporary()) {
            return emit({Opcode::find_zero, field(a), field(d), slot_of(target)});
        }
        if (op == Op::move && is_cell(target) && is_small(a)) return set_cell(field(target), field(a));
        // The rest are all `target = scaled * factor + addend`.
        if (op == Op::move && is_cell(target)) return multiply_add(target, a, 1, Operand::constant(0));
        if (op == Op::add) return (a != target && multiply_add(target, a, 1, b)) || multiply_add(target, b, 1, a);
        if (op == Op::subtract) return multiply_add(target, b, -1, a);
        if (op == Op::multiply && is_small(b)) return multiply_add(target, a, field(b), Operand::constant(0));
        return op == Op::add_product && is_small(b) && multiply_add(target, a, field(b), c);
    }

    bool multiply_add(const Operand& target, const Operand& scaled, std::int32_t factor, const Operand& addend) {
        if (target.is_temporary() && is_cell(scaled)) {
            return emit({Opcode::take_cell, slot_of(target), field(scaled), factor, read(addend, scratch)});
        }
        if (!is_cell(target)) return false;
        if (is_cell(scaled) && is_small(addend)) {
            return emit({Opcode::copy_cell, field(target), field(scaled), factor, field(addend)});
        }
        if (addend != target) return false;
        if (is_cell(scaled)) return emit({Opcode::add_cell, field(target), field(scaled), factor});
        if (is_small(scaled) && factor == 1) return add_to_cell(field(target), field(scaled));
        return emit({Opcode::give_cell, field(target), read(scaled, scratch), factor});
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

    void translate_on_slots(const ir::Instruction& instruction) {
        const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
        if (op == Op::comment || op == Op::discard) return;
        if (op == Op::spend) {
            emit({Opcode::spend, read(a, scratch), 0, is_small(a) ? field(a) : 0});
        } else if (ir::is_sweep(op)) {
            emit({Opcode::sweep, address(target, scratch),
                  a.is_memory() ? address(a, scratch + 1) : read(a, scratch + 1), read(c, scratch + 2),
                  stride(shape_of(instruction))});
        } else {
            write(target, compute(instruction, target.is_register() ? slot_of(target) : scratch));
        }
    }

    // Returns the slot that holds the result, which is `result` unless that takes a needless move.
    std::int32_t compute(const ir::Instruction& instruction, std::int32_t result) {
        const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
        if (op == Op::move && (a.is_memory() || target.is_memory())) return read(a, result);
        const std::int32_t first = op == Op::search ? address(a, scratch) : read(a, scratch);
        const std::int32_t second = read(b, scratch + 1);
        const auto test = static_cast<std::int32_t>(condition);
        switch (op) {
            case Op::select: {
                const bool against_zero = b.is(0) && condition <= ir::Condition::not_equal;
                const bool swapped = against_zero && condition == ir::Condition::equal;
                if (!against_zero) emit({Opcode::compare, scratch, first, second, test});
                emit({Opcode::select, result, against_zero ? first : scratch, read(swapped ? d : c, scratch + 2),
                      read(swapped ? c : d, scratch + 3)});
                break;
            }
            case Op::add_product:
                emit({opcode_after(Opcode::move, op), result, first, second, read(c, scratch + 2)});
                break;
            case Op::look_up: emit({Opcode::look_up, result, first, data_starts_[index]}); break;
            case Op::search:
                emit({Opcode::move, length_slot, read(c.exists() ? c : Operand::constant(INT64_MAX), scratch + 2)});
                emit({opcode_after(Opcode::search, condition), result, first, second,
                      stride({field(d), op, a.bytes, true})});
                break;
            case Op::call: emit({Opcode::call, result, first, second, static_cast<std::int32_t>(index)}); break;
            default: emit({opcode_after(Opcode::move, op), result, first, second, test});
        }
        return result;
    }

    void write(const Operand& target, std::int32_t result) {
        if (is_cell(target)) {
            emit({Opcode::store_cell, field(target), result});
        } else if (target.is_memory()) {
            emit({opcode_after(Opcode::store_1, std::countr_zero(target.bytes)), result, slot_of(target),
                  field(target)});
        } else if (target.is_pointer()) {
            emit({Opcode::take_pointer});
        }
    }

    // The slot that holds the operand, which is `spare` if it has to be loaded or narrowed.
    std::int32_t read(const Operand& operand, std::int32_t spare) {
        if (operand.is_constant()) return constant_slot(operand.value);
        if (operand.is_register()) {
            if (filled_[operand.base] <= operand.bytes) return slot_of(operand);
            emit({Opcode::bit_and, spare, slot_of(operand),
                  constant_slot(static_cast<std::int64_t>(ir::mask_of(operand.bytes)))});
        } else if (is_cell(operand)) {
            emit({Opcode::load_cell, spare, field(operand)});
        } else if (operand.is_memory()) {
            emit({opcode_after(Opcode::load_1, std::countr_zero(operand.bytes)), spare, slot_of(operand),
                  field(operand)});
        }
        return spare;
    }

    std::int32_t address(const Operand& memory, std::int32_t spare) {
        emit({Opcode::add, spare, slot_of(memory), constant_slot(memory.value)});
        return spare;
    }

    std::int32_t stride(SweepShape shape) {
        code_.strides.push_back(shape);
        return static_cast<std::int32_t>(code_.strides.size() - 1);
    }

    std::int32_t constant_slot(std::int64_t value) {
        const auto [entry, added] = constants_.try_emplace(value, code_.slots.size());
        if (added) code_.slots.push_back(value);
        return entry->second;
    }

    const ir::Function& function_;
    Bytecode code_;
    std::vector<std::int32_t> placed_;
    std::vector<std::int32_t> data_starts_;
    std::unordered_map<std::int64_t, std::int32_t> constants_;
    std::int32_t block_start_ = 0;
    std::array<std::uint8_t, length_slot> filled_{};  // by register: the bytes above so many are known to be 0
};

}  // namespace

Bytecode translate(const ir::Function& function) { return Translator(function).run(); }

}  // namespace bitloom::engines::portable
