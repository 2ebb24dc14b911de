// The language as everything above it sees it: running, messages, the machine, lint, compaction and tokens.

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>

#include "booleanfu/programs.hpp"
#include "languages/booleanfu/booleanfu.hpp"
#include "languages/booleanfu/stack.hpp"
#include "support/support.hpp"

namespace bitloom::booleanfu::test {
namespace {

using bitloom::test::Outcome;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Outcome run(const std::string& text, std::string_view input = {}, Engine engine = Engine::fastest,
            const Limits& limits = {}) {
    return bitloom::test::run("booleanfu", text, input, engine, limits);
}

std::vector<std::string> lint(const std::string& text) { return bitloom::test::lint("booleanfu", text); }

std::string error_of(const std::string& text, std::string_view input = {}) {
    const Outcome outcome = run(text, input);
    return outcome.place + ": " + outcome.message;
}

std::string repeated(std::string_view text, std::size_t count) {
    std::string all;
    while (count-- > 0) all += text;
    return all;
}

// A machine part of the way through a program.
struct Paused {
    Paused(const std::string& text, std::string typed, int steps) : subject(text), input(std::move(typed)) {
        while (steps-- > 0) machine->step();
    }

    Subject subject;
    std::string input;
    std::string output;
    Runtime runtime{string_streams(input, output), {}};
    std::unique_ptr<Machine> machine = subject.program().start(runtime);
};

std::vector<std::string> picture(const Machine& machine, std::size_t most = 10) {
    std::vector<std::string> lines;
    for (const Panel& panel : machine.describe(most)) {
        std::string line = panel.title + ":";
        if (panel.hidden_before > 0) line += " +" + std::to_string(panel.hidden_before);
        for (const Item& item : panel.items)
            line += " " + item.label + "=" + item.value + item.note + (item.current ? "*" : "");
        if (panel.hidden_after > 0) line += " +" + std::to_string(panel.hidden_after);
        lines.push_back(line);
    }
    return lines;
}

RC_GTEST_PROP(BooleanFuRun, NetlistAgreesWithThePlainMachine, (unsigned seed)) {
    Random random(seed);
    const std::string text = random_program(random, 12, pick(random, 300));
    for (const std::string ending : {"", "?", "01 0\n110", "101101"}) {
        const std::string input = digits(random(), 6) + ending;
        RC_ASSERT(run(text, input) == run(text, input, Engine::step));
    }
}

RC_GTEST_PROP(BooleanFuRun, AnyTextIsRefusedOrRunsAlikeAndHasOrderlyTokens, (unsigned seed)) {
    const std::vector<std::string> parts{"[a]", "[b]", "[1]", "i", "i", "(", ")",  "x", "¬",
                                         "o",   "U",   "{1}", "[", "}", "#", "\n", "§"};
    Random random(seed);
    for (int round = 0; round < 20; ++round) {
        std::string text = "ii";
        for (std::size_t count = pick(random, 10); count > 0; --count) text += parts[pick(random, parts.size())];
        RC_ASSERT(run(text, "0110100") == run(text, "0110100", Engine::step));
        std::uint32_t end = 0;
        for (const Token& token : language().tokens(Source("", text))) {
            RC_ASSERT(token.span.offset >= end);
            end = token.span.end();
        }
        RC_ASSERT(end <= text.size());
    }
}

RC_GTEST_PROP(BooleanFuStack, BehavesAsAPlainList, (unsigned seed)) {
    Random random(seed);
    Meter meter;
    Stack stack(meter);
    std::vector<Stacked> list;  // top first
    std::uint32_t scope = 0;
    for (std::uint32_t value = 0; value < 600; ++value) {
        const std::size_t choice = pick(random, 40);
        if (choice == 0) {
            ++scope;
        } else if (choice == 1 && scope > 0) {
            const auto result = stack.close(scope);
            RC_ASSERT(result.has_value() == (!list.empty() && list[0].scope == scope));
            if (result) RC_ASSERT(result->value == list[0].value);
            std::erase_if(list, [&](const Stacked& item) { return item.scope == scope; });
            --scope;
        } else if (choice < 25 && !list.empty()) {
            const auto place =
                static_cast<std::ptrdiff_t>(pick(random, std::min<std::size_t>(list.size(), choice * choice + 1)));
            stack.move_to_top(place, scope);
            std::rotate(list.begin(), list.begin() + place, list.begin() + place + 1);
            list[0].scope = scope;
        } else {
            stack.push(*list.insert(list.begin(), {value, no_name, scope}));
        }
    }
    RC_ASSERT(stack.size() == list.size());
    for (std::size_t place = 0; place < list.size(); ++place) RC_ASSERT(stack[place].value == list[place].value);
}

TEST(BooleanFuErrors, SayWhatIsMissing) {
    EXPECT_EQ(error_of("[1]^"), "1:4: `^` needs two values; the stack holds one");
    EXPECT_EQ(error_of("([A][B]^)"), "1:8: `^` needs two values; `[A]` has no value yet");
    EXPECT_EQ(error_of("[A]{0}"), "1:4: `{0}` reaches past the bottom; `[A]` has no value yet");
    EXPECT_EQ(error_of("¬"), "1:1: `¬` needs a value; the stack is empty");
    EXPECT_EQ(error_of("ii{ 2 }"), "1:3: `{2}` reaches past the bottom; the stack holds 2");
    EXPECT_EQ(error_of("([a]i)", "2"), "1:5: `i` needs a 0 or a 1 for a; the input has `2`");
    EXPECT_EQ(error_of("ii", "1"), "1:2: `i` needs a 0 or a 1 for input 2; the input has ended");
    EXPECT_THAT(error_of("i{99999999999999999999999}"), HasSubstr("past the bottom"));
}

TEST(BooleanFuErrors, NameTheRightPlace) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"[a][b]", "1:1"}, {"[a]([b][c])", "1:5"},  {"[a](", "1:4"},      {"[a]([a]i)", "1:5"}, {"[a][1]{0}", "1:1"},
        {"[a](o)", "1:5"}, {"i]", "1:2"},           {"i}", "1:2"},        {"i)", "1:2"},        {"i{}", "1:2"},
        {"i{-1}", "1:2"},  {"i{0 0}", "1:2"},       {"i{0", "1:2"},       {"[a[b]]", "1:1"},    {"[", "1:1"},
        {"^[", "1:1"},     {"[ 0 ] # c\ni", "1:1"}, {"[s](ix[s])", "1:7"}};
    for (const auto& [text, place] : cases) EXPECT_EQ(run(text, "1").place, place) << text;
}

TEST(BooleanFuErrors, HintAtProse) {
    const Program program = Program::load("half adder: one bit", {.language = "booleanfu"});
    EXPECT_THAT(program.diagnostics().back().hint, HasSubstr("the word `one`"));
}

TEST(BooleanFuLimits, Hold) {
    const auto nested = [](std::size_t depth) { return repeated("(", depth) + "[1]" + repeated(")", depth) + "o"; };
    EXPECT_EQ(run(nested(100'000), "", Engine::step).output, "1\n");
    EXPECT_EQ(run(nested(100'001)).status, Status::limit);
    EXPECT_EQ(run("[1]oo", "", Engine::fastest, {.max_output = 3}).output, "1\n1");
    const std::string many_gates = "i" + repeated("¬", 500'000);
    for (const Limits& limits : {Limits{.max_memory = 2 << 20}, Limits{.timeout = 1e-9}}) {
        EXPECT_EQ(Program::load(many_gates, {.language = "booleanfu", .limits = limits}).status(), Status::limit);
    }
}

TEST(BooleanFuInput, PromptsByNameOnlyWhenItMustWait) {
    std::vector<std::string> lines{"1\n", "\n", "01\n", "0\n"};
    std::vector<std::string> prompts;
    const auto read = [&](std::span<char> buffer) {
        return lines.at(prompts.size() - 1).copy(buffer.data(), buffer.size());
    };
    const auto remark = [&](Remark /*kind*/, std::string_view text) { prompts.emplace_back(text); };
    const Program program = Program::load("[a](i) i ([c]i) [carry in]i", {.language = "booleanfu"});
    EXPECT_EQ(program.stream({.read = read, .remark = remark}).status, Status::ok);
    EXPECT_THAT(prompts,
                ElementsAre("a (0 or 1): ", "input 2 (0 or 1): ", "input 2 (0 or 1): ", "carry in (0 or 1): "));
}

TEST(BooleanFuMachine, ShowsTheStackByScopeAndTheNames) {
    const Paused paused("[a]i[0][s](x())", "1", 7);
    EXPECT_THAT(picture(*paused.machine), ElementsAre("Stack: {2}=1a {1}=0", "Stack, in the scope at 1:11: {0}=1*",
                                                      "Stack, in the scope at 1:13:", "Names: a=1 s=waiting*"));
    EXPECT_THAT(picture(*paused.machine, 1), ElementsAre("Stack, in the scope at 1:11: +2 {0}=1*",
                                                         "Stack, in the scope at 1:13:", "Names: +1 s=waiting*"));
    EXPECT_EQ(paused.machine->depth(), 2);
    EXPECT_THAT(paused.machine->backtrace(5), ElementsAre(Span{12}, Span{10}));
    EXPECT_THAT(paused.machine->backtrace(1), ElementsAre(Span{12}));
}

TEST(BooleanFuMachine, InspectsNamesAndPlaces) {
    const Paused paused("[7]i[0][s][late]¬¬", "1", 4);
    const std::vector<std::pair<std::string, std::string>> cases{
        {"7", "1"},   {"[ 7 ]", "1"},   {"{7}", "no value"}, {"0", "0"},
        {"{1}", "1"}, {"s", "waiting"}, {"late", "no value"}};
    for (const auto& [name, value] : cases) EXPECT_EQ(paused.machine->inspect(name), value) << name;
    for (const char* name : {"", "S", "{x}", "["}) EXPECT_THROW(paused.machine->inspect(name), Error) << name;
}

TEST(BooleanFuMachine, TakesAnInfixNameBeforeItsGate) {
    const Paused paused("([1]x[0])", "", 2);
    EXPECT_EQ(paused.machine->next(), (Span{5, 3}));
    paused.machine->step();
    EXPECT_EQ(paused.machine->next(), Span{4});
}

TEST(BooleanFuMachine, IsUnchangedByAFaultOrByItsClone) {
    const Paused paused("[1]¬[a]i", "", 1);
    const auto before = picture(*paused.machine);
    const auto clone = paused.machine->clone();
    clone->step();
    clone->step();
    EXPECT_EQ(picture(*paused.machine), before);
    const auto at_fault = picture(*clone);
    EXPECT_THROW(clone->step(), Error);
    EXPECT_EQ(picture(*clone), at_fault);
    EXPECT_EQ(clone->next(), Span{8});
}

TEST(BooleanFuLint, FindsCommandsInProse) {
    EXPECT_THAT(lint("[1] output é¬o négation"), ElementsAre("1:5: the `o` in the word `output` is a command",
                                                             "1:21: the `i` in the word `négation` is a command"));
    EXPECT_THAT(lint("iixo [carry in]io, the end # input\n×o"), IsEmpty());
}

TEST(BooleanFuLint, FindsOnlyGatesThatGoNowhere) {
    EXPECT_THAT(lint("ii(x{0})"), ElementsAre("1:4: the result of this `x` is never printed, named or used"));
    EXPECT_THAT(lint("ii^¬o [n](x) v[0]U"), IsEmpty());
}

RC_GTEST_PROP(BooleanFuCompact, KeepsTheBehaviour, (unsigned seed)) {
    Random random(seed);
    const Subject original(random_program(random, 3, pick(random, 100)));
    std::string compacted;
    original.program().compact(
        [&](std::string_view piece) { compacted += std::string(piece) + (pick(random, 3) == 0 ? "\n" : ""); });
    RC_ASSERT(Subject(compacted).plain_outputs() == original.plain_outputs());
}

TEST(BooleanFuCompact, KeepsOnlyCommands) {
    std::vector<std::string> pieces;
    Subject("#!/bin/env\n[ a #b ] i # note\n { 0 } and ¬o").program().compact([&](std::string_view piece) {
        pieces.emplace_back(piece);
    });
    EXPECT_THAT(pieces, ElementsAre("[a #b]", "i", "{0}", "¬", "o"));
}

TEST(BooleanFuTokens, HaveTheirKinds) {
    using Kind = Token::Kind;
    std::vector<Kind> kinds;
    for (const Token& token : language().tokens(Source("", "([in]i [1] ¬{0}) ] # x"))) kinds.push_back(token.kind);
    EXPECT_THAT(kinds, ElementsAre(Kind::open, Kind::name, Kind::io, Kind::operand, Kind::change, Kind::move,
                                   Kind::close, Kind::comment));
}

}  // namespace
}  // namespace bitloom::booleanfu::test
