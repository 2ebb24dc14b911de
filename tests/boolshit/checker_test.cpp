// The checker must turn down every proof that does not hold, however near it comes to one that does.

#include <gmock/gmock.h>

#include <functional>

#include "boolshit/support.hpp"

namespace bitloom::boolshit {
namespace {

constexpr auto bouncer = ">>~[[>]~[<]>]";
constexpr auto counter = ">~[>[~>]~<~[~<~]~]";

bool holds(const Proof& proof, Subject& subject) {
    return Checker(subject.code, subject.meter).check(proof).has_value();
}

template <typename Kind>
void expect_rejected(const char* text, bool (*prover)(const Round&),
                     const std::vector<std::function<void(Kind&)>>& damages) {
    Subject subject(text);
    const std::optional<Finding> finding = find_with(prover, subject);
    ASSERT_TRUE(finding);
    for (std::size_t index = 0; index < damages.size(); ++index) {
        Kind proof = std::get<Kind>(finding->proof);
        damages[index](proof);
        EXPECT_FALSE(holds(proof, subject)) << text << " with damage " << index;
    }
}

TEST(BoolshitChecker, RejectsDamagedEndings) {
    for (const char* text : {"~>~>", "~>~<<>"}) {
        expect_rejected<Ending>(text, prove_ending, {[](auto& p) { --p.step; }, [](auto& p) { ++p.step; }});
    }
}

TEST(BoolshitChecker, RejectsDamagedRecurrences) {
    expect_rejected<Recurrence>("~[>~<]", prove_cycle, {[](auto& p) { p.period /= 2; }, [](auto& p) { p.period = 0; }});
    const std::vector<std::function<void(Recurrence&)>> damages{
        [](auto& p) { ++p.period; },
        [](auto& p) { p.step = 0; },
        [](auto& p) { p.repeaters.clear(); },
        [](auto& p) { p.repeaters.push_back(p.repeaters[0]); },
        [](auto& p) { p.repeaters[0].word.flip(0); },
        [](auto& p) { p.repeaters[0].word.push_back(true); },
        [](auto& p) { p.repeaters[0].word = Bits(*p.repeaters.get_allocator().meter); },
        [](auto& p) { p.repeaters[0].cell = UINT64_MAX; },
    };
    expect_rejected("~[>~>>~>>>~]", prove_drift, damages);
    expect_rejected(bouncer, prove_bounce, damages);
}

TEST(BoolshitChecker, RejectsDamagedClosedSets) {
    const auto each_rank = [](void (*damage)(Rank&)) {
        return [damage](ClosedSet& p) { std::for_each(p.rankings[0].begin(), p.rankings[0].end(), damage); };
    };
    expect_rejected<ClosedSet>(counter, prove_closed_set,
                               {
                                   [](auto& p) { ++p.step; },
                                   [](auto& p) { ++p.floor; },
                                   [](auto& p) { p.floor = UINT64_MAX; },
                                   [](auto& p) { p.situations.clear(); },
                                   [](auto& p) { p.situations.back() = p.situations.front(); },
                                   [](auto& p) { p.left.front().bit ^= 1U; },
                                   [](auto& p) { p.left.pop_back(); },
                                   [](auto& p) {
                                       p.left.push_back({0, 0, UINT32_MAX});
                                   },
                                   [](auto& p) { p.right.clear(); },
                                   [](auto& p) {
                                       p.right.push_back({0, 1, 0});
                                   },
                                   [](auto& p) { p.added_links.pop_back(); },
                                   [](auto& p) { p.added_links.assign(p.added_links.size(), UINT32_MAX); },
                                   [](auto& p) { p.progress.clear(); },
                                   [](auto& p) { p.progress.assign(p.progress.size(), 0); },
                                   [](auto& p) { p.rankings[0].pop_back(); },
                                   each_rank([](Rank& rank) { rank.stage = UINT32_MAX - rank.stage; }),
                                   each_rank([](Rank& rank) {
                                       rank.measure = {-1, 0, 0};
                                   }),
                                   each_rank([](Rank& rank) {
                                       rank.measure = {1, 0, -1};
                                   }),
                               });
}

// An edit that the first steps do not notice is the sharpest test: the proof still fits its start.
TEST(BoolshitChecker, ConcludesOnlyTheTruthFromAnotherProgramsProof) {
    std::mt19937 random(3);
    int accepted = 0;
    int rejected = 0;
    for (int trial = 0; trial < 60; ++trial) {
        const std::string text = random_program(random);
        Subject original(text);
        const auto finding = find_with(trial % 2 == 0 ? prove_bounce : prove_closed_set, original, 1 << 14);
        for (int edit = 0; finding && edit < 20; ++edit) {
            const std::string other_text = edited(text, random);
            Subject other(other_text);
            const std::optional<Fate> fate = Checker(other.code, other.meter).check(finding->proof);
            ++(fate ? accepted : rejected);
            if (!fate || other_text == text) continue;
            EXPECT_EQ(objection(*fate, other, 100'000), "") << other_text << " by the proof for " << text;
        }
    }
    EXPECT_GT(accepted, 20);
    EXPECT_GT(rejected, 200);
}

}  // namespace
}  // namespace bitloom::boolshit
