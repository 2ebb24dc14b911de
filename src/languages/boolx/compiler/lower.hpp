// From a BoolX program to IR.

#pragma once

#include <optional>

#include "ir/ir.hpp"
#include "languages/boolx/code.hpp"
#include "languages/boolx/wide/bulk.hpp"

namespace bitloom::boolx {

// The function runs on `heap`, and both it and the code must outlive the function. Nothing if the program is too large
// or too tangled to be worth compiling.
std::optional<ir::Function> lower(const Code& code, WideHeap& heap);

}  // namespace bitloom::boolx
