#include "ir/fold.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "ir/evaluate.hpp"

namespace bitloom::ir {
namespace {

bool commutes(Op op) {
    return op == Op::add || op == Op::multiply || op == Op::bit_and || op == Op::bit_or || op == Op::bit_xor ||
           op == Op::minimum || op == Op::maximum || op == Op::add_product;
}

void become(Instruction& instruction, Op op, Operand a, Operand b = {}) {
    instruction = {.op = op, .target = instruction.target, .a = a, .b = b};
    fold(instruction);
}

// The result of a computation up to Op::reverse, if it takes no work.
std::optional<Operand> trivial_result(Op op, const Operand& a, const Operand& b) {
    if (a.is_constant() && (b.is_constant() || !b.exists())) return Operand::constant(evaluate(op, a.value, b.value));
    const bool shifts = op == Op::shift_left || op == Op::shift_right;
    if (a.is(0) && (shifts || op == Op::and_not || op == Op::low_bits || op == Op::divide)) return a;
    if (b.is(0) && (op == Op::multiply || op == Op::bit_and || op == Op::divide)) return b;
    if (b.is(0) && (shifts || op == Op::add || op == Op::bit_or || op == Op::bit_xor)) return a;
    if ((b.is(1) && op == Op::multiply) || (b.is(-1) && op == Op::bit_and)) return a;
    if (b.is(-1) && op == Op::bit_or) return b;
    if (a == b && (op == Op::bit_and || op == Op::bit_or || op == Op::minimum || op == Op::maximum)) return a;
    if (a == b && (op == Op::subtract || op == Op::bit_xor || op == Op::and_not)) return Operand::constant(0);
    return std::nullopt;
}

void fold_product(Instruction& instruction) {
    const auto [op, condition, predictable, index, target, a, b, c, d] = instruction;
    if (c.is(0)) return become(instruction, Op::multiply, a, b);
    if (b.is(0)) return become(instruction, Op::move, c);
    if (b.is(1) || b.is(-1)) return become(instruction, b.is(1) ? Op::add : Op::subtract, c, a);
    if (a.is_constant()) become(instruction, Op::add, c, Operand::constant(evaluate(Op::multiply, a.value, b.value)));
}

void fold_choice(Instruction& instruction) {
    const auto [op, condition, predictable, index, target, a, b, c, d] = instruction;
    const std::optional<bool> holds = outcome(condition, a, b);
    if (op == Op::compare) {
        if (holds) become(instruction, Op::move, Operand::constant(*holds ? 1 : 0));
    } else if (holds || c == d) {
        become(instruction, Op::move, holds == false ? d : c);
    } else if ((c.is(1) && d.is(0)) || (c.is(0) && d.is(1))) {
        instruction = {Op::compare, c.is(1) ? condition : opposite(condition), false, 0, target, a, b};
    }
}

}  // namespace

void fold(Instruction& instruction) {
    auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
    if (commutes(op) && a.is_constant()) std::swap(a, b);
    if (op == Op::add_product) return fold_product(instruction);
    if (op == Op::compare || op == Op::select) return fold_choice(instruction);
    if (op == Op::move || op > Op::reverse) return;
    if (b.is_constant()) {
        const auto number = static_cast<std::uint64_t>(b.value);
        if (op == Op::subtract) return become(instruction, Op::add, a, Operand::constant(-number));
        if (op == Op::and_not || op == Op::low_bits) {
            return become(instruction, Op::bit_and, a, Operand::constant(evaluate(op, UINT64_MAX, number)));
        }
        if (op == Op::divide && std::has_single_bit(number)) {
            return become(instruction, Op::shift_right, a, Operand::constant(std::countr_zero(number)));
        }
    }
    if (const auto result = trivial_result(op, a, b)) become(instruction, Op::move, *result);
}

std::optional<bool> outcome(Condition condition, const Operand& a, const Operand& b) {
    if (a.is_constant() && b.is_constant()) return evaluate(condition, a.value, b.value);
    if (condition >= Condition::bit_set)
        return a.is(0) ? std::optional(condition == Condition::bit_clear) : std::nullopt;
    if (a == b) return evaluate(condition, 0, 0);
    return std::nullopt;
}

Operand narrowed(Operand value, unsigned bytes) {
    if (value.is_constant()) return Operand::constant(static_cast<std::uint64_t>(value.value) & mask_of(bytes));
    value.bytes = static_cast<std::uint8_t>(std::min<unsigned>(value.bytes, bytes));
    return value;
}

}  // namespace bitloom::ir
