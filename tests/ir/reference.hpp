// What IR means, as plainly as it can be said. It is the oracle for passes and engines.

#pragma once

#include "ir/ir.hpp"

namespace bitloom::test {

// Runs a function whose registers are not allocated, and returns its result.
std::int64_t run_plainly(const ir::Function& function, ir::Context& context);

}  // namespace bitloom::test
