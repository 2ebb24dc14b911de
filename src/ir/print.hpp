// The listing that `--dump ir` shows, and that tests compare.

#pragma once

#include <functional>
#include <string_view>

#include "ir/ir.hpp"

namespace bitloom::ir {

// Gives it a line at a time. Blocks come as engines lay them out, and a jump to the next one is left unsaid.
void print(const Function& function, const std::function<void(std::string_view)>& write);

}  // namespace bitloom::ir
