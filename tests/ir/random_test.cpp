// Random IR must do on every engine, with and without the passes, what the reference says. A new engine needs no other
// test: once engines::all_backends() has it, this one tries it.

#include <gtest/gtest.h>

#include <fstream>

#include "checking/reference.hpp"
#include "ir/functions.hpp"
#include "ir/verify.hpp"
#include "support/engines.hpp"

namespace bitloom::test {
namespace {

// Mostly small numbers, so that searches find some and tests go both ways.
std::vector<std::uint8_t> random_tape(Dice& dice) {
    Dice own(dice.between(0, 1000));
    std::vector<std::uint8_t> tape(TestContext::tape_bytes);
    for (std::size_t at = tape.size() / 2 - 400; at < tape.size() / 2 + 400; ++at)
        tape[at] = own.between(0, own.any_of({0, 1, 2, 255}));
    return tape;
}

TEST(Engines, ComputeWhatRandomIrMeans) {
    const Census census = for_all(10, [](Dice& dice, Census& census) {
        Runtime runtime({}, {});
        const std::vector<std::uint8_t> tape = random_tape(dice);
        const auto outcome = [&](const auto& run) {
            TestContext context(runtime);
            std::copy(tape.begin(), tape.end(), context.tapes[0].begin());
            const std::int64_t result = run(context);
            if (context.refuellings > 0) census.count("refuelled");
            return std::pair(result, context.state());
        };
        const ir::Function function = random_function(dice, TestContext(runtime));
        const auto expected = outcome([&](TestContext& context) { return run_plainly(function, context); });

        for (const engines::Backend& backend : engines::all_backends()) {
            ir::Target target = backend.target;
            if (dice.one_in(3)) target.registers = 6;
            if (dice.one_in(3)) target = {target.registers, 1, 20, 0, 0, 1};
            ir::Function compiled = function;
            const Settings settings = random_settings("brainfuck", dice);
            if (!dice.one_in(4)) ir::optimise(compiled, target, {tuner_for(settings)});
            const bool passes_agree =
                outcome([&](TestContext& context) { return run_plainly(compiled, context); }) == expected;
            if (!passes_agree)
                RC_FAIL("the passes make of\n" + listing_of(function) + "this:\n" + listing_of(compiled));
            const ir::Function optimised = compiled;
            ir::allocate_registers(compiled, target);
            ir::verify(compiled, "allocate_registers");
            if (compiled.frame_bytes > 0) census.count("spilled");
            const bool agrees =
                outcome([&](TestContext& context) { return backend.compile(compiled)->run(context); }) == expected;
            if (!agrees)
                RC_FAIL(std::string(backend.name) + " goes wrong on\n" + listing_of(optimised) + "as\n" +
                        listing_of(compiled));
        }
    });
    EXPECT_GT(census.share("spilled"), 0.3);
    EXPECT_GT(census.share("refuelled"), 0.3);
}

TEST(Engines, LetRefuellingDeliverTheOutput) {
    static constexpr ir::Helper flushing{"refuel", [](ir::Context& context, std::int64_t, std::int64_t) {
                                             context.runtime.output.flush();
                                             return context.fuel = 2;
                                         }};
    for (const engines::Backend& backend : engines::all_backends()) {
        std::string output;
        Runtime runtime({.write = [&](std::string_view bytes) { output += bytes; }}, {});
        TestContext context(runtime);
        ir::Builder builder(context, flushing);
        const ir::Value letter = builder.copy('a');
        const ir::Label again = builder.label();
        builder.place(again);
        builder.put(letter);
        builder.spend(1);
        builder.update(letter, ir::Op::add, 1);
        builder.branch(letter != 'k', again);
        builder.leave(0);
        ir::Function function = builder.finish();
        ir::optimise(function, backend.target, {.verify = true});
        ir::allocate_registers(function, backend.target);
        backend.compile(function)->run(context);
        EXPECT_EQ(output, "abcdefghij") << backend.name;
    }
}

TEST(Reference, RefusesWhatIsOutOfBounds) {
    Runtime runtime({}, {});
    TestContext context(runtime);
    const auto function_at = [&](std::int64_t offset) {
        ir::Builder builder(context, test_refuel);
        builder.leave(builder.pointer().at(offset, 2));
        return builder.finish();
    };
    Watch watch{[&](std::int64_t address, std::int64_t bytes) { return address + bytes <= context.pointer + 8; }};
    EXPECT_EQ(run_plainly(function_at(6), context, &watch), 0);
    EXPECT_THROW(run_plainly(function_at(7), context, &watch), std::logic_error);
}

TEST(Engines, PassOnWhatAHelperThrows) {
    static constexpr ir::Helper failing{"failing",
                                        [](ir::Context&, std::int64_t, std::int64_t) -> std::int64_t { misuse("no"); }};
    for (const engines::Backend& backend : engines::all_backends()) {
        Runtime runtime({}, {});
        TestContext context(runtime);
        ir::Builder builder(context, test_refuel);
        builder.call(failing);
        builder.assign(builder.member(context.fields[0]), 1);
        builder.leave(0);
        ir::Function function = builder.finish();
        ir::allocate_registers(function, backend.target);
        EXPECT_THROW(backend.compile(function)->run(context), Error) << backend.name;
        EXPECT_EQ(context.fields[0], 0) << backend.name;
    }
}

TEST(Engines, NeverHaveMemoryThatIsWritableAndExecutable) {
    std::string maps;
    const auto look = [&](std::string_view) { std::getline(std::ifstream("/proc/self/maps"), maps, '\0'); };
    Program::load("+[.]", {.name = "p.b"}).stream({.write = look}, {.max_output = 100'000}, compiled_engines().back());
    EXPECT_NE(maps.find(" r-x"), std::string::npos);
    EXPECT_EQ(maps.find(" rwx"), std::string::npos);
}

}  // namespace
}  // namespace bitloom::test
