// No wrong verdict: each prover, and the whole search, against long plain runs and against programs that deceive.

#include <gmock/gmock.h>

#include "boolshit/support.hpp"
#include "languages/boolshit/boolshit.hpp"
#include "languages/boolshit/strings.hpp"
#include "languages/load.hpp"
#include "support/support.hpp"

namespace bitloom::boolshit {
namespace {

using testing::HasSubstr;

test::Outcome ask(const std::string& text, std::string_view input = "", Engine engine = Engine::fastest) {
    return test::run("boolshit", text, input, engine, {.timeout = 60.0});
}

TEST(BoolshitProvers, EachAgreesWithAPlainRun) {
    using Prover = bool (*)(const Round&);
    for (const Prover prover :
         std::vector<Prover>{prove_ending, prove_cycle, prove_drift, prove_bounce, prove_closed_set}) {
        std::mt19937 random(4);
        int proved = 0;
        for (int trial = 0; trial < 120; ++trial) {
            const std::string text = random_program(random);
            Subject subject(text);
            const auto finding = find_with(prover, subject, 1 << 13);
            if (!finding) continue;
            ++proved;
            EXPECT_EQ(objection(finding->fate, subject, 100'000), "") << text;
        }
        EXPECT_GT(proved, 0);
    }
}

TEST(BoolshitSearch, DecidesRandomProgramsAsAPlainRunSuggests) {
    std::mt19937 random(5);
    int undecided = 0;
    for (int trial = 0; trial < 200; ++trial) {
        const std::string text = random_program(random);
        Subject subject(text);
        const Bits input = input_for(random() % 13, subject.meter);
        Search search(subject.code, subject.meter, trial % 2 == 0 ? Engine::fastest : Engine::step);
        bool decided = false;
        for (int round = 0; round < 10 && !decided; ++round) decided = search.deepen(input);
        if (!decided) ++undecided;
        if (!search.best()) continue;
        const std::uint64_t steps = 100'000 + 8 * step_of(search.best()->proof);
        EXPECT_EQ(objection(search.best()->fate, subject, steps), "") << text;
    }
    EXPECT_LE(undecided, 10);
}

// Each leaves cells 0 to 2 alone for over a million steps, and stops with the pointer on cell 3.
std::vector<std::string> slow_starts() {
    const std::string countdown = ">>>>" + times("~>", 800) + "<[<]>[[>]<~<[<]>]<";
    const std::string binary_counter = ">>>" + times(">>~", 17) + "[<<]>>[<[~>>]>[<~>[<<]]>>]<<<<[<<]";
    // A true bouncer but for the block on its left, which shrinks by a cell each time.
    const std::string fuse = ">>>>" + times("~>", 600) + ">~<<[<]>[~>[>]>[>]~[<]<[<]>]" + times("<", 601);
    return {countdown, binary_counter, fuse};
}

TEST(BoolshitSearch, WaitsForALateFlipOrFall) {
    for (const std::string& start : slow_starts()) {
        Subject subject(start);
        Runner runner(subject.code, subject.meter);
        while (runner.advance()) continue;
        ASSERT_GT(runner.steps(), 1'000'000U);
        ASSERT_EQ(runner.pointer(), 3U);
        ASSERT_GT(runner.take_leftmost_flip(), 2U);

        EXPECT_EQ(ask(start + "<<<~").output, "0\n");
        EXPECT_EQ(ask(start + "<<<~[~~]").status, Status::never_answers);
        const test::Outcome fall = ask(start + "<<<<");
        EXPECT_EQ(fall.status, Status::fault);
        EXPECT_EQ(fall.place, "1:" + std::to_string(start.size() + 4));
    }
}

TEST(BoolshitSearch, ProvesThatACounterNeverAnswers) {
    const std::string counter = test::project_file("examples/boolshit/counter.bsh");
    EXPECT_EQ(ask(counter).output, "1\n");
    EXPECT_EQ(ask(counter, times("1", 500)).status, Status::never_answers);
}

// Another way to write the identity's table: a work area of four tracks, which is shifted right for each cell of
// output, with a cursor that is sought from either end.
TEST(BoolshitSearch, ProvesTablesOfAnotherDesign) {
    const std::string home = "[<<<<]";
    const std::string shift = ">>>>[>>>>]<<<<[>>>[~>~<]<[~>~<]<[~>~<]<[~>~<]<<<<]>";
    for (const std::string cursor : {">>>>>[>>>>]", ">>>>[>>>>]<<<[<<<<]"}) {
        std::string text = ">>>>>~>~<[>~<[";
        for (const std::string& part : std::vector<std::string>{
                 home, shift, "<~>", shift, cursor, ">[~>~<]>[~<~<<", home, "<~>", cursor, ">>]<<~>>>>~<]>~<<<<<", home,
                 shift, ">>>>>>[~>>>>]<<[>>~<<~>~<]~>~<", home, ">>>>]"}) {
            text += part;
        }
        EXPECT_EQ(ask(text, "1101").output, "1101\n");
    }
}

TEST(BoolshitStrings, AreFoundByArithmeticAsByReading) {
    std::mt19937 random(6);
    Meter meter;
    for (int trial = 0; trial < 300; ++trial) {
        Fate fate{Bits(meter), Fate::Sequel::repeats, Bits(meter)};
        for (auto size = random() % 9; size > 0; --size) fate.settled.push_back(random() % 2 == 0);
        for (auto size = random() % 9 + 1; size > 0; --size) fate.repeat.push_back(random() % 3 != 0);
        std::optional<Stretch> string = Stretch{};
        for (std::uint64_t number = 0; number < 50; ++number) {
            if (string) string = string_at(fate, string->end, string->end + 100);
            const Reading reading = read_fate(fate, input_for(number, meter), meter);
            ASSERT_EQ(reading.kind, string ? Reading::Kind::answer : Reading::Kind::never);
            if (!string) continue;
            ASSERT_EQ(string_text(fate, reading.string, 100), string_text(fate, *string, 100));
        }
    }
}

TEST(BoolshitDecision, ComesWithAPictureOfWhatIsSettled) {
    const auto loaded = load("~>~>>>~[~~]", {.language = "boolshit"});
    Decision decision;
    perform(*loaded, {}, {}, [&](Runtime& runtime) { decision = decide(*loaded->program, runtime, 6); });
    EXPECT_FALSE(decision.error);
    EXPECT_THAT(decision.explanation, HasSubstr("Cell 4 is flipped for ever"));
    std::string shades;
    for (const Item& item : decision.view.at(0).items) shades += item.shaded ? '#' : '.';
    EXPECT_EQ(shades, "####..");
    EXPECT_EQ(decision.view.at(1).items.at(0).value, "1");
}

}  // namespace
}  // namespace bitloom::boolshit
