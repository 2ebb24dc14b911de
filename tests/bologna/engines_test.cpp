#include <fmt/core.h>
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "bologna/programs.hpp"
#include "languages/bologna/compiler/driver.hpp"

namespace bitloom::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr std::uint64_t most_steps = 100'000;

// Compiles every loop as soon as it can, and again as soon as it hands back.
Outcome run_tiered(const TapeProgram& program, Engine engine, std::uint32_t hot) {
    LoadOptions options = program.options;
    options.limits.timeout = 20;
    return outcome_of(program.source, options, program.input, [&](const Loaded& loaded, Runtime& runtime) {
        using bologna::Dialect;
        Warnings ignored;
        const auto rules =
            rules_for(options.language == "bologna" ? Dialect::bologna : Dialect::brainfuck, options.options);
        run_compiled(parse(loaded.source, rules, ignored, runtime.meter), runtime, engine, {0, hot, 1});
    });
}

void assert_all_roads_agree(Dice& dice, const TapeProgram& program) {
    const auto expected = assert_engines_agree(program.source, program.options, program.input, most_steps);
    if (!expected) return;
    for (const Engine engine : compiled_engines())
        RC_ASSERT(run_tiered(program, engine, dice.between(1, 3)) == *expected);
}

RC_GTEST_PROP(BrainfuckEngines, AgreeOnRandomPrograms, ()) {
    Dice dice = fresh_dice();
    for (int i = 0; i < 10; ++i) assert_all_roads_agree(dice, random_brainfuck(dice));
}

RC_GTEST_PROP(BolognaEngines, AgreeOnRandomPrograms, ()) {
    Dice dice = fresh_dice();
    for (int i = 0; i < 10; ++i) assert_all_roads_agree(dice, random_bologna(dice));
}

TEST(BolognaEngines, KeepAForLoopsCountWhenAGuardFails) {
    for (const char* source : {":3,[{<>>>>>+<<<<}2<<-]{.>}10", ":12{{+<3>3}4<}12 :0{.>}16"}) {
        const TapeProgram program{source, {.language = "bologna"}, "3"};
        const Outcome expected = run("bologna", source, program.input, Engine::step);
        for (const Engine engine : compiled_engines()) {
            for (const std::uint32_t hot : {1, 2, 3}) EXPECT_EQ(run_tiered(program, engine, hot), expected) << source;
        }
    }
}

TEST(BolognaOptimiser, FoldsNestsOfCountedLoops) {
    EXPECT_THAT(dump_ir("brainfuck", ",>,<[--->[->+>+<<]>>[-<<+>>]<<<]>>."), Not(HasSubstr("spend")));
    EXPECT_THAT(dump_ir("bologna", ",:1,:0{:2{+#1}#0:0}#0 {{>*3+<}2000000000}2000000000#1.#2."),
                Not(HasSubstr("spend")));
}

TEST(BolognaOptimiser, TakesALoopThatRunsOnceForACondition) {
    EXPECT_THAT(dump_ir("brainfuck", ",[.[-]]"), Not(HasSubstr("spend")));
}

TEST(BolognaOptimiser, KeepsALoopThatMayNeverEnd) { EXPECT_THAT(dump_ir("brainfuck", ",[--]"), HasSubstr("spend")); }

TEST(BolognaOptimiser, MakesScans) {
    EXPECT_THAT(dump_ir("brainfuck", ",[<<<<]"), HasSubstr("scan u8[pointer+0] by -4"));
}

// The plain machine takes too long over wide cells for random programs to get this far.
TEST(BrainfuckEngines, WrapWideCellsInClosedForm) {
    const Program program = Program::load(",[--->+<]>[->+++<]>.>-[-<+>]<+[-[->+<]]>.",
                                          {.language = "brainfuck", .options = {{"cell-bits", "32"}}});
    for (const Engine engine : compiled_engines()) EXPECT_EQ(program.run("A", {.timeout = 20}, engine).output, "A@");
}

TEST(BrainfuckEngines, GrowTheTapeBothWays) {
    // A counter of two cells is carried 65,025 steps of 7 cells, and a scan then follows its trail home.
    for (const auto& [out, home] : {std::pair('>', '<'), std::pair('<', '>')}) {
        const std::string far(7, out);
        const std::string back(7, home);
        const std::string source = fmt::format("{0}-[>-[[-{0}+{1}]<[-{0}+{1}]>>+<{0}-]<-]>>{1}[{1}]{0}.", far, back);
        for (const Engine engine : compiled_engines())
            EXPECT_EQ(run("brainfuck", source, "", engine), (Outcome{Status::ok, "\1"}));
    }
}

}  // namespace
}  // namespace bitloom::test
