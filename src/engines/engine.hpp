// Turns IR into something that runs.

#pragma once

#include <bitloom/bitloom.hpp>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ir/ir.hpp"
#include "ir/target.hpp"

namespace bitloom::engines {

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

// One way to run IR. Each takes any function, but is quickest on those that were made for its target.
struct Backend {
    std::string_view name;
    Engine engine;  // that users know it as
    ir::Target target;
    // Both take a function whose registers are allocated. The first gives null if the system forbids it.
    std::function<std::unique_ptr<Executable>(const ir::Function&)> compile;
    std::string (*disassemble)(const ir::Function&) = nullptr;
    // How many times a language's Prices it costs to compile for this one.
    std::int64_t price_factor = 1;
};

// Those that this build and this processor have, the fastest first. The last is the portable one.
std::vector<Backend> all_backends();

// The fastest that goes by this name, which is not Engine::step. Asking for one that cannot be had is wrong usage.
Backend backend_for(Engine engine);
[[noreturn]] void refuse_native();

// What `--dump` prints: the whole program without running it, or what a run compiles.
enum class Dump { tree, ir, assembly, hot_tree, hot_ir, hot_assembly };

}  // namespace bitloom::engines
