// The test that accepts an engine, as a module for web/tests/engine.test.ts: GoogleTest and RapidCheck are not built
// for WebAssembly, so that file chooses the seeds and reports.

#include <algorithm>
#include <string>

#include "checking/reference.hpp"
#include "engines/engine.hpp"
#include "engines/wasm/nesting.hpp"
#include "ir/functions.hpp"
#include "ir/passes/passes.hpp"

#ifdef __wasm__
#define BITLOOM_EXPORT(name) __attribute__((export_name(#name))) name
#else
#define BITLOOM_EXPORT(name) name
#endif

namespace bitloom::test {
namespace {

// Mostly small numbers, so that searches find some and tests go both ways.
std::vector<std::uint8_t> random_tape(Dice& dice) {
    std::vector<std::uint8_t> tape(TestContext::tape_bytes);
    std::generate_n(tape.begin() + TestContext::tape_bytes / 2 - 400, 800, [&] {
        return dice.between(0, dice.any_of({0, 1, 2, 255}));
    });
    return tape;
}

bool is_irreducible(const ir::Function& function) {
    const engines::wasm::Nesting nesting(function, ir::find_predecessors(function));
    for (ir::BlockId from = 0; from < function.blocks.size(); ++from) {
        for (const ir::BlockId to : function.blocks[from].successors) {
            if (nesting.entered(from, to) != to) return true;
        }
    }
    return false;
}

// Its first line has words for what the function has tried. Any more tell of a failure.
std::string try_engines(Dice dice) {
    Runtime runtime({}, {});
    const std::vector<std::uint8_t> tape = random_tape(dice);
    std::string tried;
    std::string failures;
    const auto outcome = [&](const auto& run) {
        TestContext context(runtime);
        std::copy(tape.begin(), tape.end(), context.tapes[0].begin());
        const std::int64_t result = run(context);
        if (context.refuellings > 0) tried += " refuelled";
        return std::pair(result, context.state());
    };
    const ir::Function function = random_function(dice, TestContext(runtime));
    const auto expected = outcome([&](TestContext& context) { return run_plainly(function, context); });

    for (const engines::Backend& backend : engines::all_backends()) {
        ir::Target target = backend.target;
        if (dice.one_in(3)) target.registers = 6;
        ir::Function compiled = function;
        if (!dice.one_in(4)) ir::optimise(compiled, target, {});
        ir::allocate_registers(compiled, target);
        tried += " " + std::string(backend.name);
        if (compiled.frame_bytes > 0) tried += " spilled";
        if (is_irreducible(compiled)) tried += " irreducible";
        const auto code = backend.compile(compiled);
        if (code && outcome([&](TestContext& context) { return code->run(context); }) == expected) continue;
        failures += std::string(backend.name) + (code ? " goes wrong on\n" : " refuses\n") + listing_of(compiled);
    }
    return tried + "\n" + failures;
}

}  // namespace

extern "C" const char* BITLOOM_EXPORT(try_seed)(std::uint32_t seed) {
    static std::string report;
    report = try_engines(Dice(seed));
    return report.c_str();
}

}  // namespace bitloom::test
