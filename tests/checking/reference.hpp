// What IR means, as plainly as it can be said. It is the oracle for passes and engines. Sanitizers cannot see into
// generated code, so this is also where its accesses are held to their bounds.

#pragma once

#include <functional>
#include <vector>

#include "ir/ir.hpp"

namespace bitloom::test {

struct Watch {
    // Whether the code may touch these bytes. Its frame, and the buffers for input and output, need no leave.
    std::function<bool(std::int64_t address, std::int64_t bytes)> allows;
    std::vector<bool> ran{};  // by block
};

// Runs a function, and returns its result. Whatever the IR leaves unspecified gets a wrong value. Throws
// std::logic_error rather than break a bound.
std::int64_t run_plainly(const ir::Function& function, ir::Context& context, Watch* watch = nullptr);

}  // namespace bitloom::test
