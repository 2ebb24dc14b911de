// The listing that `--dump ir` shows, and that tests compare.

#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "ir/ir.hpp"

namespace bitloom::ir {

// Gives it a line at a time. Blocks come as engines lay them out, and a jump to the next one is left unsaid.
void print(const Function& function, const std::function<void(std::string_view)>& write);
// The line of an instruction that does not end its block.
std::string line_of(const Function& function, const Instruction& instruction);

}  // namespace bitloom::ir
