#pragma once

#include "ir/ir.hpp"

namespace bitloom::ir {

// Removes what a lowering finds easier to write than to avoid: results that nothing reads, labels that nothing jumps
// to, code after a jump, and jumps to the next instruction.
void tidy(Function& function);

}  // namespace bitloom::ir
