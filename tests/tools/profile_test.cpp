#include "tools/profile.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <map>

#include "debugger/programs.hpp"

namespace bitloom::test {
namespace {

using testing::ElementsAre;

struct Profiled {
    Status status;
    tools::Profile profile;
};

Profiled profiled(std::string source, const LoadOptions& options, const Limits& limits = {}) {
    const auto loaded = load(std::move(source), options);
    tools::Profiler profiler(*loaded);
    const Result result = perform(*loaded, {}, limits, [&](Runtime& runtime) { profiler.run(runtime); });
    return {result.status, profiler.profile()};
}

std::vector<std::string> hotspots(const tools::Profile& profile) {
    std::vector<std::string> lines;
    for (const auto& [section, steps, own_steps, entries] : profile.hotspots) {
        lines.push_back(fmt::format("{} at {}: {} of {}, {} entries", section.name, section.span.offset, own_steps,
                                    steps, entries));
    }
    return lines;
}

TEST(Profile, CountsWhatSingleStepsDoHoweverItIsSliced) {
    constexpr std::uint64_t most_steps = 2000;
    for (const Language& language : all_languages()) {
        for (unsigned seed = 0; seed < 200; ++seed) {
            const Sample sample = random_sample(std::string(language.name), seed);
            const auto loaded = load(sample.source, {.language = sample.language});
            const Limits limits{.max_output = seed % 4 == 0 ? std::optional(3) : std::nullopt, .max_steps = most_steps};

            std::map<std::uint32_t, std::uint64_t> expected;
            std::uint64_t steps = 0;
            perform(*loaded, {reader_of(sample.input)}, limits, [&](Runtime& runtime) {
                const auto machine = loaded->program->start(runtime);
                for (auto next = machine->next(); next && steps < most_steps; next = machine->next(), ++steps) {
                    machine->step();
                    for (std::uint32_t at = next->offset; at < next->end(); ++at) ++expected[at];
                }
            });

            tools::Profiler profiler(*loaded);
            perform(*loaded, {reader_of(sample.input)}, limits, [&](Runtime& runtime) {
                const auto machine = loaded->program->start(runtime);
                while (profiler.advance(*machine, runtime.meter, 1 + seed % 50)) {
                }
            });
            const tools::Profile profile = profiler.profile();
            std::map<std::uint32_t, std::uint64_t> counted;
            for (const tools::Heat& heat : profile.heat) {
                for (auto at = heat.span.offset; at < heat.span.end() && heat.count > 0; ++at) counted[at] = heat.count;
            }
            ASSERT_EQ(profile.steps, steps) << sample;
            ASSERT_EQ(counted, expected) << sample;
        }
    }
}

TEST(Profile, GivesALoopItsOwnStepsApartFromThoseOfInnerLoops) {
    const auto [status, profile] = profiled("++[>+++[-]<-] <<", {.language = "brainfuck"});
    EXPECT_THAT(hotspots(profile), ElementsAre("loop at 2: 15 of 29, 1 entries", "loop at 7: 14 of 14, 2 entries"));
    EXPECT_EQ(profile.commands, 15);
    EXPECT_EQ(profile.steps, 33);
    EXPECT_EQ(profile.cells, 4);
    EXPECT_TRUE(profile.finished);
}

TEST(Profile, CountsTheCellsOfAllOpenCalls) {
    const auto [status, profile] = profiled(">@@~ :{f} >>^", {.language = "boolx"});
    EXPECT_THAT(hotspots(profile), ElementsAre("label 0 (f) at 5: 8 of 8, 2 entries"));
    EXPECT_EQ(profile.cells, 5);
}

TEST(Profile, CountsAnOperandAsCharactersButNotAsCommands) {
    const tools::Profile profile = profiled("+72 \"H\" . ++", {.language = "bologna"}).profile;
    EXPECT_EQ(profile.commands, 4);
    EXPECT_EQ(profile.characters, 6);
}

TEST(Profile, StopsAtTheVeryCommandThatFaults) {
    const auto [status, profile] = profiled(">>>>>>", {.language = "brainfuck", .options = {{"tape-size", "4"}}});
    EXPECT_EQ(status, Status::fault);
    EXPECT_EQ(profile.steps, 3);
    EXPECT_FALSE(profile.finished);
}

TEST(Profile, FollowsAnEndlessMachineOnlySoFar) {
    const auto [status, profile] = profiled("~[>~]", {.language = "boolshit"});
    EXPECT_EQ(status, Status::ok);
    EXPECT_EQ(profile.steps, tools::Profiler::endless_steps);
    EXPECT_FALSE(profile.finished);
}

TEST(Profile, ShadesFromNeverToHottest) {
    std::vector<int> levels;
    const Profiled run = profiled("~ +", {.language = "bologna"});
    for (const tools::Heat& heat : run.profile.heat) levels.push_back(heat.level);
    const Profiled nested = profiled("{ {+}10 }100", {.language = "bologna"});
    for (const tools::Heat& heat : nested.profile.heat) levels.push_back(heat.level);
    EXPECT_THAT(levels, ElementsAre(1, 0, 1, 3, 4, 4, 3));
}

}  // namespace
}  // namespace bitloom::test
