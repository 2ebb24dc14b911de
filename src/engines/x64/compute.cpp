// Instruction selection for computations and tests.

#include <bit>

#include "engines/x64/emitter.hpp"

namespace bitloom::engines::x64 {

using x86::CondCode;
using x86::Inst::Id;

void Emitter::compute(const ir::Instruction& instruction) {
    const auto& [op, condition, cold, index, target, a, b] = instruction;
    x86::Gp result = accumulator(target, b);
    switch (op) {
        case ir::Op::move: return move(target, a);
        case ir::Op::add: return arithmetic(Id::kIdAdd, target, a, b);
        case ir::Op::subtract: return arithmetic(Id::kIdSub, target, a, b);
        case ir::Op::bit_and: return arithmetic(Id::kIdAnd, target, a, b);
        case ir::Op::bit_or: return arithmetic(Id::kIdOr, target, a, b);
        case ir::Op::bit_xor: return arithmetic(Id::kIdXor, target, a, b);
        case ir::Op::add_product:
            multiply(x86::rax, a, b);
            if (in_register(target)) {
                as_.add(home(target.base), x86::rax);
            } else {
                as_.add(address(target, x86::rcx), narrowed(x86::rax, target.bytes));
            }
            return;
        case ir::Op::add_carrying: {
            const asmjit::Operand addend = as_source(b, x86::rcx);
            if (in_carry_flag_ != target.base || !target.is_register()) {
                load(x86::rax, target);
                as_.neg(x86::eax);  // sets the carry flag unless it is 0
            }
            load(result, a);
            as_.emit(Id::kIdAdc, result, addend);
            break;
        }
        case ir::Op::carry:
            as_.setc(x86::al);
            as_.movzx(result.r32(), x86::al);
            break;
        case ir::Op::multiply: multiply(result, a, b); break;
        case ir::Op::divide:
            divide(a, b);
            result = x86::rax;
            break;
        case ir::Op::shift_left:
        case ir::Op::shift_right: shift(instruction, result = features_.bmi ? accumulator(target) : result); break;
        case ir::Op::and_not:
        case ir::Op::low_bits: mask(instruction, result = features_.bmi ? accumulator(target) : result); break;
        case ir::Op::minimum:
        case ir::Op::maximum: {
            const asmjit::Operand other = as_register_or_memory(b, x86::rcx);
            load(result, a);
            as_.emit(Id::kIdCmp, result, other);
            as_.emit(op == ir::Op::minimum ? Id::kIdCmovg : Id::kIdCmovl, result, other);
            break;
        }
        // Processors without tzcnt run it as bsf, which gives the same for all but 0.
        case ir::Op::trailing_zeros: as_.tzcnt(result, as_register(a, x86::rax)); break;
        case ir::Op::highest_bit: as_.bsr(result, as_register(a, x86::rax)); break;
        case ir::Op::reverse:
            reverse(a);
            result = x86::rax;
            break;
        default: as_.set(test(instruction), x86::al); as_.movzx((result = accumulator(target)).r32(), x86::al);
    }
    store(target, result);
}

void Emitter::move(const Operand& target, const Operand& value) {
    if (in_register(target)) return load(home(target.base), value);
    write_to_memory(Id::kIdMov, target, value);
}

void Emitter::arithmetic(asmjit::InstId id, const Operand& target, Operand a, Operand b) {
    const bool b_is_target = b == target || (in_register(target) && in_register(b) && uses(b, home(target.base)));
    if (id != Id::kIdSub && b_is_target) std::swap(a, b);
    if (in_memory(target) && a == target) return write_to_memory(id, target, b);

    const x86::Gp result = accumulator(target, b);
    const bool needs_move = in_register(a) && home(a.base) != result;
    if (id == Id::kIdAdd && needs_move && b.is_constant() && fits_32_bits(b.value)) {
        as_.lea(result, x86::ptr(home(a.base), static_cast<std::int32_t>(b.value)));
    } else if (id == Id::kIdAdd && needs_move && in_register(b)) {
        as_.lea(result, x86::ptr(home(a.base), home(b.base)));
    } else {
        const asmjit::Operand source = as_source(b, x86::rcx);
        load(result, a);
        as_.emit(id, result, source);
    }
    store(target, result);
}

// `result` is not used by `b`.
void Emitter::multiply(const x86::Gp& result, const Operand& a, const Operand& b) {
    if (!b.is_constant() || !fits_32_bits(b.value)) {
        const asmjit::Operand factor = as_register_or_memory(b, x86::rcx);
        load(result, a);
        as_.emit(Id::kIdImul, result, factor);
        return;
    }
    const x86::Gp value = as_register(a, result);
    if (b.value == 2 || b.value == 3 || b.value == 5 || b.value == 9) {
        as_.lea(result, x86::ptr(value, value, std::countr_zero(static_cast<unsigned>(b.value - 1))));
    } else if (b.value == -1 && value == result) {
        as_.neg(result);
    } else {
        as_.imul(result, value, b.value);
    }
}

// Into rax.
void Emitter::divide(const Operand& a, const Operand& b) {
    load(x86::rax, a);
    load(x86::rcx, b);
    as_.push(x86::rdx);
    as_.cqo(x86::rdx, x86::rax);
    as_.idiv(x86::rdx, x86::rax, x86::rcx);
    as_.pop(x86::rdx);
}

void Emitter::shift(const ir::Instruction& instruction, const x86::Gp& result) {
    const bool left = instruction.op == ir::Op::shift_left;
    if (instruction.b.is_constant()) {
        load(result, instruction.a);
        as_.emit(left ? Id::kIdShl : Id::kIdShr, result, instruction.b.value & 63);
    } else if (features_.bmi) {
        const x86::Gp count = as_register(instruction.b, x86::rcx);
        as_.emit(left ? Id::kIdShlx : Id::kIdShrx, result, as_register_or_memory(instruction.a, x86::rax), count);
    } else {
        load(x86::rcx, instruction.b);
        load(result, instruction.a);
        as_.emit(left ? Id::kIdShl : Id::kIdShr, result, x86::cl);
    }
}

void Emitter::mask(const ir::Instruction& instruction, const x86::Gp& result) {
    const bool by_count = instruction.op == ir::Op::low_bits;
    if (features_.bmi) {
        const x86::Gp b = as_register(instruction.b, x86::rcx);
        const asmjit::Operand a = as_register_or_memory(instruction.a, x86::rax);
        as_.emit(by_count ? Id::kIdBzhi : Id::kIdAndn, result, by_count ? a : b, by_count ? b : a);
        return;
    }
    load(x86::rcx, instruction.b);
    if (by_count) {
        as_.mov(x86::rax, -1);
        as_.shl(x86::rax, x86::cl);
        as_.mov(x86::rcx, x86::rax);
    }
    as_.not_(x86::rcx);
    load(result, instruction.a);
    as_.and_(result, x86::rcx);
}

// Into rax: the bytes are reversed, then the halves of each, then the quarters, then the bits.
void Emitter::reverse(const Operand& a) {
    constexpr std::array<std::pair<int, std::uint64_t>, 3> swaps{
        {{4, 0x0F0F0F0F0F0F0F0F}, {2, 0x3333333333333333}, {1, 0x5555555555555555}}};
    load(x86::rax, a);
    as_.bswap(x86::rax);
    for (const auto& [distance, low_parts] : swaps) {
        as_.mov(x86::rcx, low_parts);
        as_.and_(x86::rcx, x86::rax);
        as_.xor_(x86::rax, x86::rcx);
        as_.shl(x86::rcx, distance);
        as_.shr(x86::rax, distance);
        as_.or_(x86::rax, x86::rcx);
    }
}

// Sets the flags, and returns the code under which the condition holds.
CondCode Emitter::test(const ir::Instruction& instruction) {
    constexpr std::array<CondCode, 8> codes{CondCode::kEqual,    CondCode::kNotEqual,   CondCode::kSignedLT,
                                            CondCode::kSignedGE, CondCode::kUnsignedLT, CondCode::kUnsignedGE,
                                            CondCode::kC,        CondCode::kNC};
    const ir::Condition condition = instruction.condition;
    CondCode code = codes[static_cast<std::size_t>(condition)];
    Operand a = instruction.a;
    Operand b = instruction.b;

    if (condition >= ir::Condition::bit_set) {
        if (b.is_constant() && b.value % 64 < 31 && b.value >= 0) {
            as_.emit(Id::kIdTest, as_register_or_memory(a, x86::rax), 1 << b.value % 64);
            return condition == ir::Condition::bit_set ? CondCode::kNotZero : CondCode::kZero;
        }
        const x86::Gp word = as_register(a, x86::rax);
        as_.emit(Id::kIdBt, word,
                 b.is_constant() ? asmjit::Operand(asmjit::Imm(b.value & 63)) : as_register(b, x86::rcx));
        return code;
    }
    if (a.is_constant()) {
        std::swap(a, b);
        code = x86::reverseCond(code);
    }
    const bool with_zero = b.is_constant() && b.value == 0;
    if (with_zero && a == in_zero_flag_ && condition <= ir::Condition::not_equal) return code;
    if (with_zero && in_register(a)) {
        as_.test(home(a.base), home(a.base));
    } else if (in_memory(a) && b.is_constant() &&
               (a.bytes == 8 ? fits_32_bits(b.value) : with_zero && condition <= ir::Condition::not_equal)) {
        as_.cmp(address(a, x86::rax), b.value);
    } else {
        const x86::Gp left = as_register(a, x86::rax);
        as_.emit(Id::kIdCmp, left, as_source(b, x86::rcx));
    }
    return code;
}

}  // namespace bitloom::engines::x64
