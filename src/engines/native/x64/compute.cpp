// Instruction selection for computations and tests.

#include <bit>

#include "engines/native/x64/emitter.hpp"
#include "ir/fold.hpp"

namespace bitloom::engines::native::x64 {

using x86::CondCode;
using x86::Inst::Id;

void Emitter::compute(const ir::Instruction& instruction) {
    const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
    x86::Gp result = accumulator(target, b);
    switch (op) {
        case ir::Op::move: return target.is_register() ? load(home(target), a) : write_to_memory(Id::kIdMov, target, a);
        case ir::Op::add: return arithmetic(Id::kIdAdd, target, a, b);
        case ir::Op::subtract: return arithmetic(Id::kIdSub, target, a, b);
        case ir::Op::bit_and: return arithmetic(Id::kIdAnd, target, a, b);
        case ir::Op::bit_or: return arithmetic(Id::kIdOr, target, a, b);
        case ir::Op::bit_xor: return arithmetic(Id::kIdXor, target, a, b);
        case ir::Op::select: return select(instruction);
        case ir::Op::add_product: return add_product(instruction);
        case ir::Op::look_up:
            as_.lea(x86::rax, x86::ptr(data_[index]));
            as_.mov(result, x86::qword_ptr(x86::rax, as_register(a, x86::rcx), 3));
            break;
        case ir::Op::multiply: multiply(result, a, b); break;
        case ir::Op::divide:
            divide(a, b);
            result = x86::rax;
            break;
        case ir::Op::shift_left:
        case ir::Op::shift_right: shift(instruction, result = modern_ ? accumulator(target) : result); break;
        case ir::Op::and_not:
        case ir::Op::low_bits: mask(instruction, result = modern_ ? accumulator(target) : result); break;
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
        default: as_.set(test(condition, a, b), x86::al); as_.movzx((result = accumulator(target)).r32(), x86::al);
    }
    store(target, result);
}

void Emitter::arithmetic(asmjit::InstId id, const Operand& target, Operand a, Operand b) {
    const bool b_is_target = b == target || (target.is_register() && b.is_register() && b.base == target.base);
    if (id != Id::kIdSub && a != target &&
        (b_is_target || (a.is_register() && b.is_memory() && b.bytes < 8 && !uses(a, accumulator(target)))))
        std::swap(a, b);
    if (target.is_memory() && a == target) return write_to_memory(id, target, b);

    const x86::Gp result = accumulator(target, b);
    const bool needs_move = in_register(a) && home(a) != result;
    if (id == Id::kIdAdd && needs_move && b.is_constant() && fits_32_bits(b.value)) {
        as_.lea(result, x86::ptr(home(a), static_cast<std::int32_t>(b.value)));
    } else if (id == Id::kIdAdd && needs_move && in_register(b)) {
        as_.lea(result, x86::ptr(home(a), home(b)));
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

void Emitter::add_product(const ir::Instruction& instruction) {
    const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
    if (target.is_memory() && c == target) {
        multiply(x86::rax, a, b);
        as_.add(address(target), narrowed(x86::rax, target.bytes));
        return;
    }
    const bool scales = b.is(2) || b.is(4) || b.is(8);
    if (!scales) multiply(x86::rax, a, b);
    const x86::Gp product = scales ? as_register(a, x86::rax) : x86::Gp(x86::rax);
    const unsigned shift = scales ? std::countr_zero(static_cast<unsigned>(b.value)) : 0;
    as_.lea(accumulator(target), x86::ptr(as_register(c, x86::rcx), product, shift));
    store(target, accumulator(target));
}

// Into rax.
void Emitter::divide(const Operand& a, const Operand& b) {
    if (b.is_constant() && b.value > 0 && b.value <= UINT16_MAX && !a.is_constant() && a.bytes <= 2) {
        // The reciprocal is too large by at most one part in 2^32 / b, which no quotient of 16 bits can show.
        as_.mov(x86::rcx, (std::int64_t{1} << 32U) / b.value + 1);
        load(x86::rax, a);
        as_.imul(x86::rax, x86::rcx);
        as_.shr(x86::rax, 32);
        return;
    }
    const asmjit::Label done = as_.newLabel();
    const unsigned bytes = a.bytes <= 4 && (b.bytes <= 4 || b.is(static_cast<std::uint32_t>(b.value))) ? 4 : 8;
    load(x86::rcx, b);
    as_.xor_(x86::eax, x86::eax);
    as_.test(x86::rcx, x86::rcx);
    as_.jz(done);
    load(x86::rax, a);
    as_.mov(spare_slot(0), x86::rdx);
    as_.xor_(x86::edx, x86::edx);
    as_.div(narrowed(x86::rdx, bytes), narrowed(x86::rax, bytes), narrowed(x86::rcx, bytes));
    as_.mov(x86::rdx, spare_slot(0));
    as_.bind(done);
}

void Emitter::shift(const ir::Instruction& instruction, const x86::Gp& result) {
    const bool left = instruction.op == ir::Op::shift_left;
    if (instruction.b.is_constant()) {
        load(result, instruction.a);
        as_.emit(left ? Id::kIdShl : Id::kIdShr, result, instruction.b.value & 63);
    } else if (modern_) {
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
    if (modern_) {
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

void Emitter::select(const ir::Instruction& instruction) {
    CondCode code = test(instruction.condition, instruction.a, instruction.b);
    Operand moved = instruction.c;
    Operand start = instruction.d;
    const x86::Gp own = accumulator(instruction.target);
    if (uses(moved, own) || (!in_register(moved) && in_register(start) && !uses(start, own))) {
        std::swap(moved, start);
        code = x86::negateCond(code);
    }
    const x86::Gp result = accumulator(instruction.target, moved);
    const asmjit::Operand source = as_register_or_memory(moved, x86::rcx);
    load(result, start);
    as_.emit(x86::Inst::cmovccFromCond(code), result, source);
    store(instruction.target, result);
}

// Sets the flags, and returns the code under which the condition holds.
CondCode Emitter::test(ir::Condition condition, Operand a, Operand b) {
    constexpr std::array<CondCode, 8> codes{CondCode::kEqual,    CondCode::kNotEqual,   CondCode::kSignedLT,
                                            CondCode::kSignedGE, CondCode::kUnsignedLT, CondCode::kUnsignedGE,
                                            CondCode::kC,        CondCode::kNC};
    CondCode code = codes[static_cast<std::size_t>(condition)];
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
    if (b.is(0) && a == in_zero_flag_ && condition <= ir::Condition::not_equal) return code;

    // Narrow operands can be compared as they are, except as signed numbers, which extending keeps from being negative.
    const bool as_they_are =
        !a.is_constant() &&
        (a.bytes == 8 || (condition != ir::Condition::less && condition != ir::Condition::not_less));
    const auto place = [](const Operand& operand) {
        return operand.is_memory() ? asmjit::Operand(address(operand)) : narrowed(home(operand), operand.bytes);
    };
    const std::int64_t immediate = ir::sign_extended(b.value, a.bytes);
    if (as_they_are && b.is(0) && a.is_register()) {
        as_.emit(Id::kIdTest, place(a), place(a));
    } else if (as_they_are && ir::narrowed(b, a.bytes).is(b.value) && fits_32_bits(immediate)) {
        as_.emit(Id::kIdCmp, place(a), immediate);
    } else if (as_they_are && !b.is_constant() && a.bytes == b.bytes && (a.is_register() || b.is_register())) {
        as_.emit(Id::kIdCmp, place(a), place(b));
    } else {
        const x86::Gp left = as_register(a, x86::rax);
        as_.emit(Id::kIdCmp, left, as_source(b, x86::rcx));
    }
    return code;
}

}  // namespace bitloom::engines::native::x64
