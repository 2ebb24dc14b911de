// Simplifies one instruction by itself. The builder does that to all that it emits, and passes to all that they change.

#pragma once

#include <optional>

#include "ir/ir.hpp"

namespace bitloom::ir {

// A computation whose result needs no work becomes a move. The others get one spelling, so that engines have fewer to
// know: a constant operand comes second where it can, and nothing subtracts a constant.
void fold(Instruction& instruction);

// A test's outcome, if that is the same in every run.
std::optional<bool> outcome(Condition condition, const Operand& a, const Operand& b);

// What reading `bytes` of a place gives, after `value` was written to it.
Operand narrowed(Operand value, unsigned bytes);

}  // namespace bitloom::ir
