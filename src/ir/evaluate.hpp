// What the computations mean. Constant folding and the portable engine both use these.

#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "ir/ir.hpp"

namespace bitloom::ir {

constexpr std::uint64_t reverse_bits(std::uint64_t word) {
    word = __builtin_bswap64(word);
    word = (word & 0x0F0F0F0F0F0F0F0F) << 4U | (word >> 4U & 0x0F0F0F0F0F0F0F0F);
    word = (word & 0x3333333333333333) << 2U | (word >> 2U & 0x3333333333333333);
    return (word & 0x5555555555555555) << 1U | (word >> 1U & 0x5555555555555555);
}

[[gnu::always_inline]] constexpr bool evaluate(Condition condition, std::uint64_t a, std::uint64_t b) {
    switch (condition) {
        case Condition::equal: return a == b;
        case Condition::not_equal: return a != b;
        case Condition::less: return static_cast<std::int64_t>(a) < static_cast<std::int64_t>(b);
        case Condition::not_less: return static_cast<std::int64_t>(a) >= static_cast<std::int64_t>(b);
        case Condition::below: return a < b;
        case Condition::not_below: return a >= b;
        case Condition::bit_set: return (a >> b % 64 & 1U) != 0;
        default: return (a >> b % 64 & 1U) == 0;
    }
}

// For the computations up to Op::reverse.
[[gnu::always_inline]] constexpr std::uint64_t evaluate(Op op, std::uint64_t a, std::uint64_t b) {
    const auto signed_a = static_cast<std::int64_t>(a);
    const auto signed_b = static_cast<std::int64_t>(b);
    switch (op) {
        case Op::add: return a + b;
        case Op::subtract: return a - b;
        case Op::multiply: return a * b;
        case Op::divide: return b == 0 ? 0 : a / b;
        case Op::bit_and: return a & b;
        case Op::bit_or: return a | b;
        case Op::bit_xor: return a ^ b;
        case Op::and_not: return a & ~b;
        case Op::shift_left: return a << b % 64;
        case Op::shift_right: return a >> b % 64;
        case Op::low_bits: return a & ((std::uint64_t{1} << b % 64) - 1);
        case Op::minimum: return std::min(signed_a, signed_b);
        case Op::maximum: return std::max(signed_a, signed_b);
        case Op::trailing_zeros: return std::countr_zero(a);
        case Op::highest_bit: return 63 - std::countl_zero(a);
        case Op::reverse: return reverse_bits(a);
        default: return a;
    }
}

}  // namespace bitloom::ir
