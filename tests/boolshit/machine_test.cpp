// The plain machine, and the fast runner held against it.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "boolshit/support.hpp"
#include "languages/boolshit/boolshit.hpp"
#include "support/support.hpp"

namespace bitloom::boolshit {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

void take_steps(Machine& machine, int count) {
    for (int step = 0; step < count; ++step) machine.step();
}

std::vector<std::string> rows(const Panel& panel) {
    std::vector<std::string> texts;
    for (const Item& item : panel.items) {
        texts.push_back(item.label + "=" + item.value + " " + item.note + (item.current ? "*" : ""));
    }
    return texts;
}

void expect_runner_agrees(const std::string& text, std::uint64_t steps) {
    SCOPED_TRACE(text);
    Subject subject(text);
    Runner runner(subject.code, subject.meter);
    PlainMachine machine(subject.code, subject.meter);
    while (runner.steps() < steps && runner.advance()) continue;
    while (machine.steps() < runner.steps() && machine.can_step()) machine.step();
    ASSERT_EQ(runner.steps(), machine.steps());
    ASSERT_EQ(runner.pointer(), machine.pointer());
    ASSERT_TRUE(runner.stopped() ? !machine.can_step() : runner.command() == machine.command());
    const std::uint64_t size = machine.tape().size();
    ASSERT_EQ(runner.tape().size(), size);
    ASSERT_EQ(agreement(runner.tape(), 0, machine.tape(), 0, size, subject.meter), size);
}

TEST(BoolshitRunner, AgreesWithThePlainMachine) {
    std::mt19937 random(1);
    for (int trial = 0; trial < 300; ++trial) expect_runner_agrees(random_program(random), random() % 40'000);
}

TEST(BoolshitRunner, ScansWithEveryStride) {
    std::mt19937 random(2);
    for (int stride = 1; stride <= 70; ++stride) {
        const std::string left = times("<", stride);
        const std::string right = times(">", stride);
        for (const int gap : {0, 1, stride, 64, 65, 130}) {
            const std::string ones = times(">", gap) + times("~>", 140 + static_cast<int>(random() % 64)) + "<";
            expect_runner_agrees(fmt::format("{0}[{1}]{2}[{2}]~", ones, left, right), 10'000);
        }
    }
}

TEST(BoolshitMachine, KeepsTrackOfLoops) {
    Subject subject("~[ >~[~] [>] <~]");
    PlainMachine machine(subject.code, subject.meter);
    take_steps(machine, 5);
    EXPECT_EQ(machine.depth(), 2U);
    EXPECT_THAT(machine.backtrace(5), ElementsAre(Span{5}, Span{1}));
    EXPECT_THAT(machine.backtrace(1), ElementsAre(Span{5}));
    take_steps(machine, 3);
    EXPECT_EQ(machine.next(), Span{13});
    take_steps(machine, 3);
    EXPECT_EQ(machine.depth(), 0U);
    EXPECT_FALSE(machine.next());
}

TEST(BoolshitMachine, StaysAsItWasAfterAFault) {
    Subject subject("~<");
    PlainMachine machine(subject.code, subject.meter);
    const auto copy = machine.clone();
    machine.step();
    EXPECT_THROW(machine.step(), Error);
    EXPECT_EQ(machine.next(), Span{1});
    EXPECT_EQ(machine.inspect("0"), "1");
    EXPECT_EQ(copy->inspect("0"), "0");
    EXPECT_EQ(machine.inspect("99999999999"), "0");
    EXPECT_THROW(machine.inspect("x"), Error);
}

TEST(BoolshitMachine, ViewsItsWholeTape) {
    Subject subject(">~>");
    PlainMachine machine(subject.code, subject.meter);
    take_steps(machine, 3);
    const TapeView tape = machine.view_tape().value();
    EXPECT_EQ(tape.first, 0);
    EXPECT_EQ(tape.last, std::nullopt);
    EXPECT_EQ(tape.pointer, 2);
    EXPECT_THAT(rows({.title = "", .items = {tape.cell(1), tape.cell(2), tape.cell(99'999'999'999)}}),
                ElementsAre("1=1 ", "2=0 *", "99999999999=0 "));
}

TEST(BoolshitMachine, ShowsTheTapeAndItsStrings) {
    Subject subject(">~>~>>~>>~>");
    PlainMachine machine(subject.code, subject.meter);
    take_steps(machine, 7);
    const StateView view = machine.describe(4);
    EXPECT_THAT(rows(view[0]), ElementsAre("1=1 #1", "2=1 ", "3=0 ", "4=1 #2*"));
    EXPECT_EQ(view[0].hidden_before, 1U);
    EXPECT_THAT(rows(view[1]), ElementsAre("(empty)=(empty) #0, cell 0", "0=1 #1, cells 1-3", "1=0 #2, cells 4-6*"));
    EXPECT_THAT(rows(machine.describe(1)[1]), ElementsAre("1=0 #2, cells 4-6*"));
}

TEST(BoolshitText, IsHighlighted) {
    std::vector<std::string> pieces;
    const Source source("p.bsh", "#!/x <\n<>~ né[[");
    for (const Token& token : language().tokens(source)) {
        pieces.push_back(std::string(source.text(token.span)) + (token.kind == Token::Kind::comment ? "?" : ""));
    }
    EXPECT_THAT(pieces, ElementsAre("#!/x <\n?", "<>", "~", "né?", "[", "["));
}

TEST(BoolshitLint, WarnsOfWhatIsCertain) {
    EXPECT_THAT(test::lint("boolshit", ">[~[>]]~[~][>]"),
                ElementsAre("1:2: this loop never runs", "1:12: this loop never runs"));
    EXPECT_THAT(test::lint("boolshit", "~>~>~[<]"), ElementsAre(HasSubstr("1:7: this `<` moves left of cell 0")));
    EXPECT_THAT(test::lint("boolshit", "~[>~]"), ElementsAre(HasSubstr("answers no input")));
    EXPECT_THAT(test::lint("boolshit", ">~[[<]>[>]~]"), IsEmpty());
}

TEST(BoolshitLint, LetsTheExamplesBe) {
    for (const std::string name : {"identity", "invert", "reverse", "not", "first-bit", "unary", "counter"}) {
        EXPECT_THAT(test::lint("boolshit", test::project_file("examples/boolshit/" + name + ".bsh")), IsEmpty());
    }
}

}  // namespace
}  // namespace bitloom::boolshit
