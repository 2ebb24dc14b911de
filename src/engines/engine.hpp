// Turns IR into something that runs.

#pragma once

#include <bitloom/bitloom.hpp>
#include <cstdint>
#include <memory>

#include "ir/ir.hpp"

namespace bitloom::engines {

#ifdef BITLOOM_NATIVE
constexpr bool has_native = true;
#else
constexpr bool has_native = false;
#endif

class Executable {
public:
    virtual ~Executable() = default;

    // Runs from the first instruction to a `leave`, and returns its result. What a helper throws comes out here.
    std::int64_t run(ir::Context& context) {
        context.enter_code();
        const std::int64_t result = execute(context);
        context.leave_code();
        return result;
    }

private:
    virtual std::int64_t execute(ir::Context& context) = 0;
};

// `engine` is not Engine::step. Engine::fastest is native where the system allows it, and portable elsewhere.
std::unique_ptr<Executable> compile(const ir::Function& function, Engine engine);

enum class Dump { ir, assembly };

void dump(const ir::Function& function, Dump what, Output& output);

}  // namespace bitloom::engines
