#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "bologna_c/batch.hpp"
#include "generators/bologna/habits.hpp"
#include "generators/bologna/programs.hpp"
#include "generators/bologna/shapes.hpp"
#include "generators/bologna/wanderers.hpp"
#include "languages/bologna/c/text.hpp"

namespace bitloom::test {
namespace {

using Generator = Trial (*)(Dice&);

// The census counts the programs whose C has each of the marks.
void expect_agreement_on(std::initializer_list<Generator> generators,
                         const std::map<std::string, double>& least_shares) {
    Batch batch;
    const Census census = for_all(1, [&](Dice& dice, Census& census) {
        Trial trial = dice.any_of(generators)(dice);
        if (trial.options.language == "brainfuck" && dice.one_in(20)) trial.options.options["overflow"] = "fault";
        const bool given = dice.one_in(2);
        // The rehearsal stops at a `#`.
        if (trial.options.language == "brainfuck" && dice.one_in(2))
            std::replace(trial.source.begin(), trial.source.end(), '#', '.');
        trial.source += dice.any_of({"", " .>", " <", " +", " [-]", " ,"});  // any command may be the last
        Settings settings = random_settings(trial.options.language, dice);
        settings.emplace("follow_cost", 1);
        settings.emplace("c.rehearsal", dice.any_of({100'000, 100'000, 300, 0}));
        const std::string text = batch.add(trial, given, settings);
        for (const auto& [mark, share] : least_shares) {
            if (text.find(mark) != std::string::npos) census.count(mark);
        }
    });
    expect_floors(census, 1, least_shares);
    batch.expect_agreement("-O0");
}

TEST(ExportedC, AgreesOnRandomPrograms) {
    expect_agreement_on({random_brainfuck, random_bologna}, {{"run(low)", 0.5}, {"goto resume", 0.15}});
}

TEST(ExportedC, AgreesOnLoopsThatAreSummedUp) {
    expect_agreement_on(
        {random_counting, random_counting, random_counting_queries, random_ladder, random_ladder, random_tape_counter,
         random_sweep, random_travelling_counter, random_tape_counter, random_sweep_with_branches},
        {{"run(low)", 0.5}, {" & -t", 0.2}, {"p[0]) break;", 0.1}});
}

TEST(ExportedC, AgreesOnTrails) { expect_agreement_on({random_trips}, {{"run(low)", 0.5}, {"  FOLLOW_", 0.1}}); }

TEST(ExportedC, AgreesOnProgramsThatChangeTheirHabits) {
    expect_agreement_on({random_nests, random_edges, random_operands, random_arrays}, {{"run(low)", 0.5}});
}

TEST(ExportedC, AgreesOnProgramsThatWander) {
    expect_agreement_on({random_fields, random_for_loops}, {{"run(low)", 0.5}});
}

// Each division would be by 0, if the scan took one round, or if no edge stopped the `<6`.
TEST(ExportedC, GoesOnWhereAFaultWasOnlyLikely) {
    Batch batch;
    for (const char* const source : {">2,>+9<3 { , { ?(#=1){ >_+1 >2_ >_+1 <3 [>] >/# <4 } }1 +64. }3",
                                     ">6+9<6 _># { , ?(#=1){ >_ <6 _+1 >6 /# < } +64. }3"})
        EXPECT_NE(batch.add({source, {.language = "bologna"}, "5 1 1 1"}), "") << source;
    batch.expect_agreement("-O0");
}

TEST(ExportedC, DoesNotTakeTheEndForAnEdge) {
    Batch batch;
    for (const OptionValues& options : {OptionValues{}, {{"tape-size", "9"}}}) {
        EXPECT_THAT(batch.add({"+.>", {.language = "brainfuck", .options = options}}),
                    testing::HasSubstr("put(p[0]);"));
    }
    batch.expect_agreement("-O0");
}

Trial brainfuck(std::string source, OptionValues options = {}) {
    options["hash"] = "";
    return {std::move(source), {.language = "brainfuck", .options = std::move(options)}, "\3\2\1"};
}

// No rehearsal has seen these meet an edge, after which what the optimiser knows of their cells is wrong.
TEST(ExportedC, TrustsNoFactsPastAnEdge) {
    const Settings unrehearsed{{"c.rehearsal", 0}};
    Batch batch;
    for (const char* const source : {"+[>]<+>>>[-]<<<[>+.]>[>]#", "+[>]<[>>>[-]<<<+.>>>>[-]+<[-]]#",
                                     ",[>>>+<<<-[>>>+<<<-[>>>+<<<-[>]]]]#", ">+>+[>]+.#"}) {
        for (const char* const edge : {"wrap", "fault"})
            EXPECT_NE(batch.add(brainfuck(source, {{"tape-size", "3"}, {"tape-edge", edge}, {"cell-bits", "8"}}), false,
                                unrehearsed),
                      "")
                << source;
    }
    for (const char* const source : {",>#[<]<9_>9+7<9?(#=0){>+65.}.", ",>#<9_+2>9_+3<9{>+.}#"})
        EXPECT_NE(batch.add({source, {.language = "bologna"}, "1"}, false, unrehearsed), "") << source;
    batch.expect_agreement("-O0");
}

TEST(ExportedC, GrowsTheTapeUnderEveryKindOfLoop) {
    Batch batch(5'000'000);
    for (const int way : {1, -1}) {
        const std::string out = walk(700 * way);
        const std::string back = walk(-700 * way);
        // A counter that travels, a scan over its trail, straight code, and conditions that move.
        std::string source = fmt::format("{0}{2}[[-{0}+{1}]+{0}-]{1}[{1}]#", out, back, std::string(60, '+'));
        EXPECT_NE(batch.add(brainfuck(source)), "");
        EXPECT_NE(batch.add(brainfuck("+" + walk(70'000 * way) + "++#" + walk(-70'000 * way) + "#")), "");
        source.clear();
        for (int i = 0; i < 60; ++i) source += "+[.[-]" + out + "]";
        EXPECT_NE(batch.add(brainfuck(source + "#", {{"cell-bits", "64"}})), "");
    }
    EXPECT_NE(batch.add(brainfuck("+[" + walk(999) + "+]", {{"tape-size", "100000"}})), "");
    batch.expect_agreement("-O2");
}

// Each stride that is searched by words, in both directions, with the goal at each place in them and far away.
TEST(ExportedC, SearchesByWords) {
    Batch batch(5'000'000);
    for (const auto& [bits, stride] :
         {std::pair("8", 1), {"8", -1}, {"8", 2}, {"8", -4}, {"16", -1}, {"16", 2}, {"32", -1}}) {
        std::string source;
        for (int distance = 0; distance < 40; ++distance) {
            const int far = (distance == 39 ? 9000 : distance) * stride;
            // The cell before the goal would match too, were it not between the strides.
            source += std::abs(stride) > 1 ? walk(far - 1) + "-" + walk(1) : walk(far);
            source += "-" + walk(-far) + "+[-" + walk(stride) + "+]#" + walk(5 * stride);
        }
        EXPECT_THAT(batch.add(brainfuck(source, {{"cell-bits", bits}})), testing::HasSubstr("p += search("));
    }
    batch.expect_agreement("-O0");
}

TEST(ExportedC, GoesOnAfterLoopsTooDeepToCompile) {
    constexpr int depth = 400;
    std::string loops;
    std::string counted;
    for (int level = 0; level < depth; ++level) {
        loops = fmt::format("[>+{}<-]", loops);
        counted = fmt::format("{{+{}.}}{}", counted, level % 150 == 0 ? 2 : 1);
    }
    Batch batch;
    EXPECT_NE(batch.add(brainfuck("+" + loops + "+[>]#")), "");
    EXPECT_NE(batch.add({counted + " >+.", {.language = "bologna"}}), "");
    batch.expect_agreement("-O0");
}

TEST(CText, SettlesOnlyItsOwnConditions) {
    EXPECT_EQ(bologna::c::specialised("#if A\na\n#if !B\nb\n#else\nc\n#endif\n#else\n#if X\nd\n#endif\n#endif\n"
                                      "#ifdef Y\n#if B\ne\n#endif\n#else\nf\n#endif\n",
                                      {{"A", true}, {"B", true}}),
              "a\nc\n#ifdef Y\ne\n#else\nf\n#endif\n");
}

}  // namespace
}  // namespace bitloom::test
