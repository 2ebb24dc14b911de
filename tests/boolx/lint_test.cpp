#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "generators/boolx/programs.hpp"
#include "support/engines.hpp"

namespace bitloom::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::StartsWith;

TEST(BoolxLint, FindsWhatMustFault) {
    EXPECT_THAT(lint("boolx", "[?::///;"), ElementsAre(StartsWith("1:6: `/` moves the label cursor past")));
    EXPECT_THAT(lint("boolx", "@/~:/~:"), ElementsAre(StartsWith("1:2: `/` moves the label cursor past")));
    EXPECT_THAT(lint("boolx", "[?;;"), ElementsAre(StartsWith("1:4: `;` finds no condition open")));
    EXPECT_THAT(lint("boolx", "[?!!"), ElementsAre(StartsWith("1:4: this condition already has a `!`")));
}

TEST(BoolxLint, FindsDeadCodeAndStrayBraces) {
    EXPECT_THAT(lint("boolx", "^]~:+]~"), ElementsAre("1:5: this code cannot be reached"));
    EXPECT_THAT(lint("boolx", "{a}}"), ElementsAre("1:4: this `}` closes no comment"));
}

TEST(BoolxLint, FindsProseThatRuns) {
    EXPECT_THAT(lint("boolx", "\"Hello, world!\" program\n^]"),
                ElementsAre("1:1: this `\"` looks like punctuation, but it is a command"));
    EXPECT_THAT(lint("boolx", "{Hello, world!} read one byte, then [ if set ? print ] end ;"), IsEmpty());
}

TEST(BoolxLint, FindsNamedJumpsThatMiss) {
    EXPECT_THAT(lint("boolx", "[?$/'{b}; :{a} :{new} :{b}"),
                ElementsAre("1:4: this does not reach `b`: its moves lead to label 1 (new)"));
    EXPECT_THAT(lint("boolx", ":{a} [?$/@{f}; ~ :{f} \\\\~{a}"),
                testing::Contains("1:23: this does not reach `a`: its moves lead before the first label"));
    EXPECT_THAT(lint("boolx", ":{a} $/@{f} '{a} :{f} ~"),
                ElementsAre("1:13: this does not reach `a`: it always goes to label 1 (f)"));
    EXPECT_THAT(lint("boolx", ":{again} [?'{loop};"), ElementsAre("1:14: no label is called `loop`"));
}

TEST(BoolxLint, AcceptsJumpsThatArriveAndCommentsThatAreProse) {
    EXPECT_THAT(lint("boolx", ":{a} / [?'{b}; :{b}"), IsEmpty());
    EXPECT_THAT(lint("boolx", ": [?'{again};"), IsEmpty());
    EXPECT_THAT(lint("boolx", ":{main} ~{done}"), IsEmpty());
}

TEST(BoolxLint, SaysNothingOfWhatOnlyMayHappen) {
    EXPECT_THAT(lint("boolx", "[?:];[?'"), IsEmpty());
    EXPECT_THAT(lint("boolx", "@'~:[?/;~:]"), IsEmpty());
}

// Every run must avoid the commands called unreachable, and fault on those that are said to.
RC_GTEST_PROP(BoolxLint, IsTrueOfRandomRuns, ()) {
    Dice dice = fresh_dice();
    for (int i = 0; i < 20; ++i) {
        const std::string source = random_boolx(dice);
        std::map<std::size_t, bool> unreachable;  // by offset; otherwise it must fault
        for (const std::string& warning : lint("boolx", source)) {
            unreachable[std::stoul(warning.substr(2)) - 1] = warning.ends_with("cannot be reached");
        }
        bool survived_a_fault = false;
        bool reached = false;
        outcome_of({source, {.language = "boolx"}, dice.bytes(20)}, [&](const Loaded& loaded, Runtime& runtime) {
            const auto machine = loaded.program->start(runtime);
            for (int step = 0; step < 2000 && machine->next(); ++step) {
                const auto warning = unreachable.find(machine->next()->offset);
                reached = reached || (warning != unreachable.end() && warning->second);
                machine->step();
                survived_a_fault = survived_a_fault || warning != unreachable.end();
            }
        });
        RC_LOG() << source << '\n';
        RC_ASSERT(!reached && !survived_a_fault);
    }
}

}  // namespace
}  // namespace bitloom::test
