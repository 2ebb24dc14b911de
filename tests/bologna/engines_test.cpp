#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/engines.hpp"

namespace bitloom::test {
namespace {

using TapeEngines = testing::TestWithParam<Family>;
TEST_P(TapeEngines, Agree) { expect_agreement(GetParam()); }
INSTANTIATE_TEST_SUITE_P(On, TapeEngines, testing::ValuesIn(bologna_families()), name_of_family);

TEST(BolognaEngines, KeepAForLoopsCountWhenAGuardFails) {
    for (const char* source : {":3,[{<>>>>>+<<<<}2<<-]{.>}10", ":12{{+<3>3}4<}12 :0{.>}16"}) {
        for (const int price : {0, 10, 30}) expect_agreement({source, {.language = "bologna"}, "3"}, at_price(price));
    }
}

TEST(BolognaEngines, ReadAnAbsoluteCellBeforeAStoreThatMayBeToIt) {
    expect_agreement({"+2 { ># +#1 <+ < }9999 #2.", {.language = "bologna"}}, at_price(100));
}

TEST(BrainfuckEngines, WrapOntoCellsThatAreNotYetMade) {
    const OptionValues options{{"tape-size", "100000"}, {"tape-edge", "wrap"}, {"cell-bits", "16"}};
    expect_agreement({"->-<[[<<+>>-]>]<<<.", {.language = "brainfuck", .options = options}}, at_price(100));
}

// The leap looks the ladder's table up on a path where the index is the cell's whole value.
TEST(BrainfuckEngines, KeepALadderInALeapWithinItsTable) {
    std::string input;
    for (int i = 0; i < 20; ++i) input += "z\2z\1";
    const LoadOptions options{.language = "brainfuck", .options = {{"cell-bits", "32"}, {"eof", "0"}}};
    expect_agreement({",[->,-<[->[->+<[->+++<[-[+]]]]++<],]", options, input}, at_price(1000));
}

TEST(BolognaEngines, TakeLongForLoopsInStrides) {
    for (const Engine engine : compiled_engines()) {
        EXPECT_EQ(run("bologna", "{{>*3+<}2000000001}2000000001 #1.", "", engine, {.timeout = 20}).output, "\1");
        EXPECT_EQ(run("bologna", "{+?(#=10){_>+<}}200000017 .>.", "", engine, {.timeout = 20}).output, "\7\1");
    }
}

TEST(BolognaOptimiser, FoldsNestsOfCountedLoops) {
    EXPECT_EQ(dump_ir("brainfuck", "[--->>>[-]+++[-<+>]<<<]"), R"(
; the whole program
    ; sum
    u8[pointer+2] = u8[pointer+2] + u8[pointer+0]
    t3.u8 = u8[pointer+0] * 85
    t4.u8 = t3.u8 == 0 ? u8[pointer+3] : 0
    u8[pointer+3] = t4.u8
    u8[pointer+0] = 0
    leave 0
)");
}

TEST(BolognaOptimiser, TakesALoopThatRunsOnceForACondition) {
    EXPECT_EQ(dump_ir("brainfuck", "[>[>]<[-]]"), R"(
; the whole program
    if u8[pointer+0] == 0 goto L2
    t3 = search u8[pointer+1] == 0 by 1
    pointer = pointer + t3
    spend t3
    u8[pointer+0] = 0
L2:
    leave 0
)");
}

TEST(BolognaOptimiser, MakesALadderAMinimum) {
    EXPECT_EQ(dump_ir("brainfuck", "[->+<[->+<[->+<[>]]]]"), R"(
; the whole program
    ; ladder
    t3.u8 = u8[pointer+0] + -3
    t4.u8 = u8[pointer+0] <u 3 ? t3.u8 : 0
    u8[pointer+1] = u8[pointer+1] + 3
    u8[pointer+1] = u8[pointer+1] + t4.u8
    u8[pointer+0] = u8[pointer+0] + -3
    u8[pointer+0] = u8[pointer+0] - t4.u8
    t5 = search u8[pointer+0] == 0 by 1
    pointer = pointer + t5
    spend t5
    leave 0
)");
}

TEST(BolognaOptimiser, ListsItsTree) {
    const auto tree = [](const std::string& language, const std::string& source) {
        return "\n" + outcome_of({source, {.language = language}}, [](const Loaded& loaded, Runtime& runtime) {
                          loaded.program->dump(runtime, Dump::tree, Engine::portable);
                      }).output;
    };
    EXPECT_EQ(tree("brainfuck", ",[->+<[->++<[-[>]]]]"), R"(
; the whole program
read c0
let t1 = (c0 < 3) ? (c0 - 3) : 0
c0 += -t1 - 3;  c1 += {0 1 3 3}[(t1 + 3)]  (ladder)
while c0 != 0  (scan)  (far)
    move 1
)");
    EXPECT_EQ(tree("bologna", ",>#{+#1 ?(#<3){.2}>/#<}#2 :#"), R"(
; the whole program
read c0
go right c0
for #2
    c0 += #1
    if (c0 - 128) < 131
        print c0, 2 times
    let t1 = c1 - 2 * ((127 < c1) ? c1 : 0)
    guard c1 != 0;  c1 = t1 / t1;  visits c0 to c1
go to c0
)");
}

TEST(BolognaOptimiser, KeepsALoopThatMayNeverEnd) {
    for (const Engine engine : compiled_engines()) {
        EXPECT_EQ(run("brainfuck", ",[>,[--]<.]", "\1\2\4\6\3", engine, {.timeout = 0.2}).status, Status::limit);
    }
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
