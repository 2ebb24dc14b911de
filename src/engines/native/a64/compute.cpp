// Instruction selection for computations and tests. Sources that are not in registers go to x0, x1 and x2. The result's
// register may be a source's too, so it is not written until they have all been read.

#include <asmjit/arm/a64utils.h>

#include <bit>

#include "engines/native/a64/emitter.hpp"

namespace bitloom::engines::native::a64 {

using arm::Inst;

namespace {

// AsmJit lists a condition that is an operand by a number of its own, so a comment has to name it.
const char* name_of(asmjit::arm::CondCode code) {
    constexpr std::array names{"al", "nv", "eq", "ne", "hs", "lo", "mi", "pl",
                               "vs", "vc", "hi", "ls", "ge", "lt", "gt", "le"};
    return names[static_cast<std::size_t>(code)];
}

}  // namespace

void Emitter::compute(const ir::Instruction& instruction) {
    const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
    const arm::Gp result = accumulator(target);
    switch (op) {
        case ir::Op::move:
            return target.is_register() ? load(result, a) : store(target, as_register_or_zero(a, arm::x0));
        case ir::Op::add:
            b.is_constant() ? add_constant(result, as_register(a, arm::x0), ir::sign_extended(b.value, target.bytes))
                            : binary(Inst::kIdAdd, result, a, b);
            break;
        case ir::Op::subtract: binary(Inst::kIdSub, result, a, b); break;
        case ir::Op::multiply: binary(Inst::kIdMul, result, a, b); break;
        // The processor's quotient by 0 is 0, like the IR's.
        case ir::Op::divide: binary(Inst::kIdUdiv, result, a, b); break;
        case ir::Op::bit_and: logic(Inst::kIdAnd, result, a, b); break;
        case ir::Op::bit_or: logic(Inst::kIdOrr, result, a, b); break;
        case ir::Op::bit_xor: logic(Inst::kIdEor, result, a, b); break;
        case ir::Op::and_not: binary(Inst::kIdBic, result, a, b); break;
        case ir::Op::shift_left: shift(Inst::kIdLsl, result, a, b); break;
        case ir::Op::shift_right: shift(Inst::kIdLsr, result, a, b); break;
        case ir::Op::low_bits: low_bits(result, a, b); break;
        case ir::Op::minimum: extreme(CondCode::kSignedLT, result, a, b); break;
        case ir::Op::maximum: extreme(CondCode::kSignedGT, result, a, b); break;
        case ir::Op::trailing_zeros:
            as_.rbit(result, as_register(a, arm::x0));
            as_.clz(result, result);
            break;
        case ir::Op::highest_bit:
            as_.clz(result, as_register(a, arm::x0));
            as_.eor(result, result, 63);
            break;
        case ir::Op::reverse: as_.rbit(result, as_register(a, arm::x0)); break;
        case ir::Op::select: select(result, instruction); break;
        case ir::Op::add_product: add_product(result, instruction); break;
        case ir::Op::look_up:
            add_constant(arm::x1, tables, data_[index]);
            as_.ldr(result, arm::ptr(arm::x1, as_register(a, arm::x0), arm::lsl(3)));
            break;
        default: set_if(result, test(condition, a, b));
    }
    store(target, result);
}

void Emitter::binary(asmjit::InstId id, const arm::Gp& result, const Operand& a, const Operand& b) {
    const arm::Gp left = as_register_or_zero(a, arm::x0);
    as_.emit(id, result, left, as_register_or_zero(b, arm::x1));
}

void Emitter::logic(asmjit::InstId id, const arm::Gp& result, const Operand& a, const Operand& b) {
    if (!b.is_constant() || !arm::Utils::isLogicalImm(b.value, 64)) return binary(id, result, a, b);
    as_.emit(id, result, as_register(a, arm::x0), b.value);
}

void Emitter::shift(asmjit::InstId id, const arm::Gp& result, const Operand& a, const Operand& b) {
    if (!b.is_constant()) return binary(id, result, a, b);
    as_.emit(id, result, as_register(a, arm::x0), b.value & 63);
}

void Emitter::low_bits(const arm::Gp& result, const Operand& a, const Operand& count) {
    if (count.is_constant())
        return logic(Inst::kIdAnd, result, a, Operand::constant(~(UINT64_MAX << (count.value & 63))));
    as_.mov(arm::x2, -1);
    as_.lsl(arm::x2, arm::x2, as_register(count, arm::x1));
    as_.bic(result, as_register(a, arm::x0), arm::x2);
}

void Emitter::extreme(CondCode keeps_a, const arm::Gp& result, const Operand& a, const Operand& b) {
    const arm::Gp left = as_register_or_zero(a, arm::x0);
    const arm::Gp right = as_register_or_zero(b, arm::x1);
    as_.cmp(left, right);
    choose(result, keeps_a, left, right);
}

void Emitter::add_product(const arm::Gp& result, const ir::Instruction& instruction) {
    const arm::Gp value = as_register(instruction.a, arm::x0);
    const arm::Gp addend = as_register(instruction.c, arm::x2);
    const auto factor = static_cast<std::uint64_t>(instruction.b.value);
    if (instruction.b.is_constant() && std::has_single_bit(factor)) {
        as_.add(result, addend, value, arm::lsl(std::countr_zero(factor)));
    } else {
        as_.madd(result, value, as_register(instruction.b, arm::x1), addend);
    }
}

void Emitter::select(const arm::Gp& result, const ir::Instruction& instruction) {
    const CondCode holds = test(instruction.condition, instruction.a, instruction.b);
    const arm::Gp if_so = as_register_or_zero(instruction.c, arm::x0);
    choose(result, holds, if_so, as_register_or_zero(instruction.d, arm::x1));
}

void Emitter::choose(const arm::Gp& result, CondCode code, const arm::Gp& if_so, const arm::Gp& otherwise) {
    as_.setInlineComment(name_of(code));
    as_.csel(result, if_so, otherwise, code);
}

void Emitter::set_if(const arm::Gp& result, CondCode code) {
    as_.setInlineComment(name_of(code));
    as_.cset(result, code);
}

// Sets the flags, and returns the code under which the condition holds.
Emitter::CondCode Emitter::test(ir::Condition condition, const Operand& a, const Operand& b) {
    constexpr std::array<CondCode, 8> codes{CondCode::kEqual,    CondCode::kNotEqual,   CondCode::kSignedLT,
                                            CondCode::kSignedGE, CondCode::kUnsignedLT, CondCode::kUnsignedGE,
                                            CondCode::kNotZero,  CondCode::kZero};
    const arm::Gp left = as_register(a, arm::x0);
    if (condition >= ir::Condition::bit_set && b.is_constant()) {
        as_.tst(left, std::uint64_t{1} << (b.value & 63));
    } else if (condition >= ir::Condition::bit_set) {
        as_.lsr(arm::x0, left, as_register(b, arm::x1));
        as_.tst(arm::x0, 1);
    } else if (b.is_constant() && fits_addition(b.value)) {
        as_.cmp(left, b.value);
    } else if (b.is_constant() && b.value != INT64_MIN && fits_addition(-b.value)) {
        as_.cmn(left, -b.value);
    } else {
        as_.cmp(left, as_register(b, arm::x1));
    }
    return codes[static_cast<std::size_t>(condition)];
}

}  // namespace bitloom::engines::native::a64
