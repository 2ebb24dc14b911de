// Programs that get hot and then do something else, each with the result that it must have.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/engines.hpp"

namespace bitloom::test {
namespace {

Trial trial_of(std::string source, std::string input, std::uint64_t max_memory = Limits{}.max_memory) {
    return {std::move(source), {.language = "boolx", .limits = {.max_memory = max_memory}}, std::move(input)};
}

void expect_everywhere(const Trial& trial, const Outcome& expected) {
    EXPECT_EQ(plain_outcome(trial, UINT64_MAX), expected);
    for (const engines::Backend& backend : engines::all_backends()) {
        for (const Settings& settings : {Settings{}, at_price(0), at_price(300)})
            EXPECT_EQ(tiered_outcome(trial, backend, settings), expected) << backend.name << ' ' << text_of(settings);
    }
}

TEST(BoolxHabits, AValueFirstPasses64BitsInALoopWithTwoHeads) {
    const std::string loop = R"(^++++++++^= :"=$//';+/' :"]=$//';+$')";
    for (const int length : {65, 67, 71, 129}) {
        const std::string rest = R"(:>["~;?<)" + std::string(length, '+') + "=>;<$'";
        expect_everywhere(trial_of(loop + rest, std::string(500, 'b') + "a"), {.output = std::string(502, '\1')});
    }
}

// Each ending of the chain has a `/`, and the third is the one that runs.
TEST(BoolxHabits, AFaultAfterAChainNamesItsOwnCommand) {
    const Trial trial = trial_of(R"(:[?+?+?+?$'!/';!/';!/';!/';)", std::string(20'000, '\17') + '\3');
    expect_everywhere(trial, {Status::fault, "", "1:17", "`/` moves the label cursor past the last label"});
}

// The `<` has met the first cell, but not in the unit in which it follows a `>`.
TEST(BoolxHabits, ACallThatOnlyAnImpossibleEdgeLeadsTo) {
    const std::string source = R"(#$':["~;:%%["+;[";<["^^?;!>["~;<$////@#>&]-;["~;$//@=#&]$':|>["~;$@?:>>>>>>-:>=)" +
                               std::string(30, '>') + "^>+$'";
    expect_agreement(trial_of(source, std::string(47, '\0')), at_price(100));
}

TEST(BoolxMemory, CellsThatACallHasNotUsedTakeNone) {
    const std::string source = R"(:["~;?)" + std::string(31, '>') + "^|;@]";
    const std::string zeros(20'000, '\0');
    expect_everywhere(trial_of(source, zeros, 4 << 20), {.output = zeros});
    expect_everywhere(trial_of(source, '\1' + zeros, 4 << 20), {.output = zeros + '\1'});
}

TEST(BoolxMemory, TrimmedCellsAreNullAgainAfterTheCall) {
    const std::string source = R"(:["~; >>^| @ >>] >>>>>>"+^;])";
    std::string printed;
    for (int call = 0; call < 5000; ++call) printed += "\1\2";
    expect_everywhere(trial_of(source, std::string(5000, 'a')), {.output = printed});
}

// Each round changes a copy of a value of 5 kB, and keeps only 65 bits at most, which it prints at the end.
TEST(BoolxMemory, AShortValueDoesNotKeepALongOnesStore) {
    const std::string word(64, '+');
    const std::string copy = "&#^" + word;
    for (const std::string& round : {copy + ">%^#&#<&", copy + "*#>&#<&", "$//@^" + word + "^"}) {
        const std::string source =
            fmt::format(R"({}^#> :["$/';{}>$' :|>]>]~ :{})", std::string(40'000, '+'), round, copy);
        expect_everywhere(trial_of(source, std::string(1000, '\0'), 1 << 20), {.output = "\1\1"});
    }
}

}  // namespace
}  // namespace bitloom::test
