#include "debugger/debugger.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "debugger/programs.hpp"
#include "support/support.hpp"
#include "tools/compact.hpp"

namespace bitloom::test {
namespace {

using debugger::Motion;
using Reason = debugger::Stop::Reason;

// A debugger that is given its input a byte at a time, and only when it asks.
class Driver {
public:
    explicit Driver(const Sample& sample, const Limits& limits = {})
        : loaded(load(sample.source, {.language = sample.language})),
          core(*loaded, limits, [this](std::string_view bytes) { output += bytes; }),
          input_(sample.input) {}

    debugger::Stop go(Motion motion, std::uint64_t count = 1) {
        core.begin(motion, count);
        while (true) {
            debugger::Stop stop = core.advance(0);
            if (stop.reason == Reason::input) {
                asked < input_.size() ? core.timeline.add_input(input_.substr(asked, 1)) : core.timeline.end_input();
                ++asked;
            } else if (stop.reason != Reason::busy) {
                return stop;
            }
        }
    }

    std::uint64_t steps() const { return core.timeline.steps(); }
    const Machine& machine() const { return core.timeline.machine(); }
    std::uint32_t offset() const { return machine().next().value_or(Span{UINT32_MAX}).offset; }

    // All that can be seen of the present.
    std::string picture() const {
        std::string text = fmt::format("{} {} {} {}", steps(), offset(), machine().depth(), core.timeline.printed());
        for (const Panel& panel : machine().describe(32)) {
            text += fmt::format("\n{} {} {}:", panel.title, panel.hidden_before, panel.hidden_after);
            for (const Item& item : panel.items) {
                text += fmt::format(" {}={}/{}/{}", item.label, item.value, item.mark.value_or(99), item.current);
            }
        }
        return text;
    }

    std::unique_ptr<Loaded> loaded;
    std::string output;
    std::size_t asked = 0;
    debugger::Debugger core;

private:
    std::string input_;
};

class EveryLanguage : public testing::TestWithParam<std::string> {
protected:
    static Sample any_sample() {
        Sample sample =
            random_sample(GetParam(), *rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<unsigned>())));
        RC_LOG() << sample;
        return sample;
    }
    static std::uint64_t below(std::uint64_t end) {
        return *rc::gen::resize(100, rc::gen::inRange<std::uint64_t>(0, end));
    }
};

std::vector<std::string> language_names() {
    std::vector<std::string> names;
    for (const Language& language : all_languages()) names.emplace_back(language.name);
    return names;
}

INSTANTIATE_TEST_SUITE_P(, EveryLanguage, testing::ValuesIn(language_names()),
                         [](const auto& info) { return info.param; });

TEST_P(EveryLanguage, ForwardAndBackEqualsTheDifference) {
    EXPECT_TRUE(rc::check([] {
        const Sample sample = any_sample();
        Driver traveller(sample);
        traveller.go(Motion::step, below(below(4) == 0 ? 60'000 : 200));  // far enough to pass checkpoints
        const std::uint64_t far = traveller.steps();
        const auto [picture, output, asked] = std::tuple(traveller.picture(), traveller.output, traveller.asked);

        const std::uint64_t back = below(far + 1);
        traveller.go(Motion::back, back);
        Driver direct(sample);
        direct.go(Motion::step, far - back);
        RC_ASSERT(traveller.picture() == direct.picture());

        traveller.go(Motion::step, back);
        RC_ASSERT(traveller.picture() == picture);
        RC_ASSERT(traveller.output == output);
        RC_ASSERT(traveller.asked == asked);
    }));
}

TEST_P(EveryLanguage, ReverseFindsTheBreakpointsThatForwardDid) {
    EXPECT_TRUE(rc::check([] {
        Driver driver(any_sample());
        driver.go(Motion::step, below(30));
        RC_PRE(driver.machine().next().has_value());
        const Position place = driver.loaded->source.position(driver.offset());
        driver.go(Motion::reverse);
        driver.core.traps.add_breakpoint(place.line, below(2) == 0 ? std::nullopt : std::optional(place.column));

        std::vector<std::uint64_t> stops{0};
        while (stops.size() < 20 && driver.go(Motion::step, 500).reason == Reason::trapped) {
            stops.push_back(driver.steps());
        }
        if (stops.back() == driver.steps()) stops.pop_back();
        for (; !stops.empty(); stops.pop_back()) {
            driver.go(Motion::reverse);
            RC_ASSERT(driver.steps() == stops.back());
        }
    }));
}

TEST(Assignment, IsReplayedUntilItIsGoneBackPast) {
    Driver driver({"brainfuck", "+[>+<]", ""});
    const auto marks = [&] { return driver.machine().inspect("8") + driver.machine().inspect("9"); };
    // Far enough apart to pass checkpoints. The second is made in the past, where later checkpoints exist already.
    driver.go(Motion::step, 50'000);
    driver.core.timeline.assign("8", "1");
    driver.go(Motion::step, 100'000);
    driver.go(Motion::back, 50'000);
    driver.core.timeline.assign("9", "2");
    driver.go(Motion::step, 100'000);
    for (const auto& [back, expected] :
         {std::pair{60'000, "12"}, {40'000, "12"}, {1, "10"}, {49'999, "10"}, {1, "00"}}) {
        driver.go(Motion::back, back);
        EXPECT_EQ(marks(), expected) << driver.steps();
    }
    driver.go(Motion::step, 200'000);
    driver.go(Motion::back, 10'000);
    EXPECT_EQ(marks(), "00");
}

// The commands that run, as far as `steps`, with what they print and how they fail.
std::string trace(const Sample& sample, std::uint64_t steps) {
    Driver driver(sample);
    const debugger::Stop stop = driver.go(Motion::step, steps);
    return fmt::format("{} {} {} {}", driver.steps(), driver.machine().depth(), driver.output,
                       stop.failure.error ? stop.failure.error->message : "");
}

TEST_P(EveryLanguage, CompactedProgramsBehaveAsTheOriginals) {
    EXPECT_TRUE(rc::check([] {
        const Sample sample = any_sample();
        const auto loaded = load(sample.source, {.language = sample.language});
        Meter meter;
        const std::uint64_t width = 1 + below(below(2) == 0 ? 6 : 80);
        const Sample compact{sample.language, tools::compacted(*loaded->program, width, meter), sample.input};
        RC_LOG() << "\ncompacted:\n" << compact.source;

        const auto again = load(compact.source, {.language = sample.language});
        RC_ASSERT(again->status == Status::ok);
        RC_ASSERT(trace(compact, 3000) == trace(sample, 3000));
        RC_ASSERT(tools::compacted(*again->program, width, meter) == compact.source);
        if (Driver(sample).go(Motion::step, 3000).reason == Reason::ended) {
            RC_ASSERT(run(compact.language, compact.source, compact.input) ==
                      run(sample.language, sample.source, sample.input));
        }
    }));
}

TEST(Debugger, NextAndFinishRunWholeLoops) {
    Driver driver({"brainfuck", "++[>++[-]<-].", ""});
    driver.go(Motion::next, 3);
    EXPECT_EQ(driver.offset(), 12);
    driver.go(Motion::reverse);
    EXPECT_THROW(driver.go(Motion::finish), Error);
    driver.go(Motion::step, 7);
    driver.go(Motion::finish);
    EXPECT_EQ(driver.offset(), 9);
}

TEST(Debugger, ALineBreakpointSpringsWhereASkipEntersTheLine) {
    Driver driver({"boolx", "_?^\n;^]", ""});
    driver.core.traps.add_breakpoint(2, std::nullopt);
    EXPECT_EQ(driver.go(Motion::forward).reason, Reason::trapped);
    EXPECT_EQ(driver.offset(), 5);
    EXPECT_EQ(driver.go(Motion::forward).reason, Reason::ended);
}

TEST(Debugger, AWatchStaysWithItsCall) {
    Driver driver({"boolx", "^@_~ :^+^~", ""});
    driver.go(Motion::step);
    driver.core.traps.add_watch(driver.machine(), "0");
    const debugger::Stop stop = driver.go(Motion::forward);
    ASSERT_EQ(stop.hits.size(), 1);
    EXPECT_EQ(stop.hits[0].after, "0 (0)");
    EXPECT_EQ(driver.offset(), 3);
}

TEST(Debugger, AWatchIsFoundManyCheckpointsBack) {
    Driver driver({"bologna", ">+5<{+}100000 /0", ""});
    EXPECT_EQ(driver.go(Motion::forward).failure.status, Status::fault);
    driver.core.traps.add_watch(driver.machine(), "1");
    EXPECT_EQ(driver.go(Motion::reverse).reason, Reason::trapped);
    EXPECT_EQ(driver.offset(), 1);
}

TEST(Debugger, HalfANumberIsReadAgain) {
    Driver driver({"bologna", ",.", "65 "});
    EXPECT_EQ(driver.go(Motion::forward).reason, Reason::ended);
    EXPECT_EQ(driver.output, "A");
}

TEST(Debugger, CheckpointsDoNotMoveTheMemoryLimit) {
    for (const Sample& sample : {Sample{"boolx", "^:#'", ""}, Sample{"brainfuck", "+[>+]", ""}}) {
        const Limits limits{.max_memory = sample.language == "boolx" ? 4U << 20U : 0};
        const auto loaded = load(sample.source, {.language = sample.language});
        std::uint64_t plain_steps = 0;
        perform(*loaded, {}, limits, [&](Runtime& runtime) {
            for (const auto machine = loaded->program->start(runtime);; ++plain_steps) machine->step();
        });

        Driver driver(sample, limits);
        driver.go(Motion::step, plain_steps / 3);
        driver.go(Motion::back);
        EXPECT_EQ(driver.go(Motion::forward).failure.status, Status::limit);
        EXPECT_GE(driver.steps(), plain_steps);
        EXPECT_EQ(driver.go(Motion::back).reason, Reason::arrived);
    }
}

TEST(Debugger, TheOutputLimitHoldsAcrossReplays) {
    Driver driver({"bologna", "+65.2.5", ""}, {.max_output = 4});
    for (int round = 0; round < 2; ++round) {
        EXPECT_EQ(driver.go(Motion::forward).failure.status, Status::limit);
        driver.go(Motion::reverse);
    }
    EXPECT_EQ(driver.output, "AAAA");
}

TEST(Compact, NeverStartsWithALineForTheShell) {
    const auto loaded = load("{a}#!/", {.language = "boolx"});
    Meter meter;
    EXPECT_EQ(tools::compacted(*loaded->program, 36, meter), "\n#!/");
}

}  // namespace
}  // namespace bitloom::test
