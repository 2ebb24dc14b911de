// What native code needs on any processor: memory to run in, and a way to call the host.

#pragma once

#include <asmjit/core.h>

#include <exception>
#include <functional>
#include <string>

#include "engines/engine.hpp"
#include "engines/sweep.hpp"

namespace bitloom::engines::native {

// The code holds no address, so it runs wherever it is copied. It finds the host through this table instead.
struct Imports {
    // Comes back in two registers.
    struct Result {
        std::int64_t value;
        std::int64_t failed;
    };

    // Exceptions cannot pass through generated code. This keeps one in `failure`, and the code must then return.
    Result (*call)(Imports&, std::int64_t helper, std::int64_t a, std::int64_t b);
    SweepKernel sweep;

    ir::Context* context;
    const ir::Helper* const* helpers;  // the function's, and then its `refuel`
    std::exception_ptr* failure;
};

using EntryPoint = std::int64_t (*)(ir::Context*, Imports*);

// Writes a function's code, which starts with its EntryPoint.
using Emit = std::function<void(asmjit::CodeHolder&)>;

// Null if the system refuses executable memory.
std::unique_ptr<Executable> assemble(const ir::Function& function, const Emit& emit, SweepKernel sweep);
std::string listing(const Emit& emit);

}  // namespace bitloom::engines::native
