// The instructions inside a block.

#include <array>
#include <stdexcept>

#include "engines/wasm/emitter.hpp"

namespace bitloom::engines::wasm {

using ir::Op;

void Emitter::emit(const Instruction& instruction) {
    const Op op = instruction.op;
    const Operand& target = instruction.target;
    if (target.is_pointer() && instruction.a.is_pointer() && (op == Op::add || op == Op::subtract)) {
        as_.get(cells);
        push(instruction.b);
        as_.emit(Opcode::i32_wrap_i64, op == Op::add ? Opcode::i32_add : Opcode::i32_sub);
        as_.set(cells);
    } else if (ir::is_computation(op)) {
        assign(target, [&] { push_result(instruction); });
    } else if (ir::is_sweep(op)) {
        sweep(instruction);
    } else if (op == Op::spend) {
        spend(instruction.a);
    } else if (op == Op::call) {
        call_helper(static_cast<std::int32_t>(instruction.index), instruction.a, instruction.b);
        assign(target, [&] { as_.get(scratch); });
    }
}

void Emitter::push_result(const Instruction& instruction) {
    const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
    const Operand all_ones = Operand::constant(UINT64_MAX);
    switch (op) {
        case Op::move: return push(a);
        case Op::add: return push_binary(Opcode::i64_add, a, b);
        case Op::subtract: return push_binary(Opcode::i64_sub, a, b);
        case Op::multiply: return push_binary(Opcode::i64_mul, a, b);
        case Op::divide: return push_quotient(instruction);
        case Op::bit_and: return push_binary(Opcode::i64_and, a, b);
        case Op::bit_or: return push_binary(Opcode::i64_or, a, b);
        case Op::bit_xor: return push_binary(Opcode::i64_xor, a, b);
        case Op::and_not:
            push(a);
            push_binary(Opcode::i64_xor, b, all_ones);
            return as_.emit(Opcode::i64_and);
        case Op::shift_left: return push_binary(Opcode::i64_shl, a, b);
        case Op::shift_right: return push_binary(Opcode::i64_shr_u, a, b);
        case Op::low_bits:
            push(a);
            push_binary(Opcode::i64_shl, all_ones, b);
            push(all_ones);
            return as_.emit(Opcode::i64_xor, Opcode::i64_and);
        case Op::minimum:
        case Op::maximum: return push_smaller_or_larger(instruction);
        case Op::trailing_zeros: push(a); return as_.emit(Opcode::i64_ctz);
        case Op::highest_bit:
            as_.i64(63);
            push(a);
            return as_.emit(Opcode::i64_clz, Opcode::i64_sub);
        case Op::reverse: return push_reversed(a);
        case Op::compare: push_test(condition, a, b); return as_.emit(Opcode::i64_extend_i32_u);
        case Op::select:
            push(c);
            push(d);
            push_test(condition, a, b);
            return as_.emit(Opcode::select);
        case Op::add_product:
            push_binary(Opcode::i64_mul, a, b);
            push(c);
            return as_.emit(Opcode::i64_add);
        case Op::look_up:
            push_binary(Opcode::i64_shl, a, Operand::constant(3));
            as_.emit(Opcode::i32_wrap_i64);
            return as_.access(Opcode::i64_load, addresses_.data[index]);
        case Op::search: return push_search(instruction);
        default: throw std::logic_error("an instruction is no computation");
    }
}

// As 32 bits, which are 0 or 1.
void Emitter::push_test(ir::Condition condition, const Operand& a, const Operand& b) {
    constexpr std::array comparisons{Opcode::i64_eq,   Opcode::i64_ne,   Opcode::i64_lt_s,
                                     Opcode::i64_ge_s, Opcode::i64_lt_u, Opcode::i64_ge_u};
    if (condition < ir::Condition::bit_set) return push_binary(comparisons[static_cast<std::size_t>(condition)], a, b);
    push_binary(Opcode::i64_shr_u, a, b);
    as_.emit(Opcode::i32_wrap_i64);
    as_.i32(1);
    as_.emit(Opcode::i32_and);
    if (condition == ir::Condition::bit_clear) as_.emit(Opcode::i32_eqz);
}

void Emitter::push_binary(Opcode opcode, const Operand& a, const Operand& b) {
    push(a);
    push(b);
    as_.emit(opcode);
}

void Emitter::push_smaller_or_larger(const Instruction& instruction) {
    push(instruction.a);
    push(instruction.b);
    push_binary(instruction.op == Op::minimum ? Opcode::i64_lt_s : Opcode::i64_ge_s, instruction.a, instruction.b);
    as_.emit(Opcode::select);
}

// WebAssembly traps on a division by zero.
void Emitter::push_quotient(const Instruction& instruction) {
    push(instruction.b);
    as_.emit(Opcode::i64_eqz);
    as_.begin_if(Odds::unlikely, Type::i64);
    as_.i64(0);
    as_.emit(Opcode::if_else);
    push_binary(Opcode::i64_div_u, instruction.a, instruction.b);
    as_.end();
}

// Swaps neighbouring bits, then pairs, and so on up to the halves.
void Emitter::push_reversed(const Operand& word) {
    push(word);
    for (unsigned width = 1; width < 32; width *= 2) {
        const auto lower_ones = static_cast<std::int64_t>(UINT64_MAX / ((std::uint64_t{1} << width) + 1));
        as_.tee(scratch);
        as_.i64(lower_ones);
        as_.emit(Opcode::i64_and);
        as_.i64(width);
        as_.emit(Opcode::i64_shl);
        as_.get(scratch);
        as_.i64(width);
        as_.emit(Opcode::i64_shr_u);
        as_.i64(lower_ones);
        as_.emit(Opcode::i64_and, Opcode::i64_or);
    }
    as_.i64(32);
    as_.emit(Opcode::i64_rotl);
}

void Emitter::spend(const Operand& amount) {
    as_.get(fuel);
    push(amount);
    as_.emit(Opcode::i64_sub);
    as_.tee(fuel);
    as_.i64(0);
    as_.emit(Opcode::i64_lt_s);
    as_.begin_if(Odds::unlikely);
    call_helper(refuel_service, {}, {});
    as_.end();
}

// Leaves the result in `scratch`. An exception passes through the generated function, which has nothing to clean up.
void Emitter::call_helper(std::int32_t service, const Operand& a, const Operand& b) {
    as_.i32(addresses_.activation);
    as_.i32(service);
    push(a);
    push(b);
    give_registers();
    as_.call_import();
    as_.set(scratch);
    take_registers();
}

}  // namespace bitloom::engines::wasm
