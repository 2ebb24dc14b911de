// Checks the rules that passes and engines count on. Tests and fuzzing do that after every pass.

#pragma once

#include <string_view>

#include "ir/ir.hpp"

namespace bitloom::ir {

// Throws std::logic_error, naming the broken rule, its place, and the `stage` that made the function.
void verify(const Function& function, std::string_view stage);

}  // namespace bitloom::ir
