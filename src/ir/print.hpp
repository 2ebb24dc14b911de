#pragma once

#include "ir/ir.hpp"

namespace bitloom::ir {

// Writes the function as text, one instruction a line, in the order that engines lay it out.
void print(const Function& function, Output& output);

}  // namespace bitloom::ir
