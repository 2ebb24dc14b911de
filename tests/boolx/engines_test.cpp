#include <gmock/gmock.h>

#include "boolx/programs.hpp"

namespace bitloom::test {
namespace {

using testing::HasSubstr;

// The prices are random, so control enters and leaves compiled code at any label, and wherever a guess fails.
void expect_agreement(const std::function<std::string(Dice&)>& generate, int hundreds,
                      const std::map<std::string, double>& least_shares, std::uint64_t most_steps = 100'000) {
    std::vector<std::string> marks;
    marks.reserve(least_shares.size());
    for (const auto& [mark, share] : least_shares) marks.push_back(mark);
    const Census census = for_all(hundreds, [&](Dice& dice, Census& census) {
        const std::string source = generate(dice);
        assert_engines_agree({source, {.language = "boolx"}, dice.bytes(60)}, most_steps, dice, census, marks);
    });
    EXPECT_GE(census.share("ended"), 0.6);
    for (const auto& [mark, share] : least_shares) EXPECT_GE(census.share(mark), share) << mark;
}

TEST(BoolxEngines, AgreeOnRandomPrograms) { expect_agreement(random_boolx, 8, {{"; label", 0.3}}); }

TEST(BoolxEngines, AgreeOnRandomTransducers) {
    expect_agreement([](Dice& dice) { return random_transducer(dice, 600); }, 3,
                     {{"no state", 0.3},
                      {"a shift", 0.02},
                      {"a carry chain", 0.02},
                      {"a prefix scan", 0.003},
                      {"a table", 0.003},
                      {"backward", 0.02},
                      {"cuts", 0.003},
                      {"run_bulk", 0.2}});
}

// The longest take more than one strip.
TEST(BoolxEngines, AgreeOnLongValues) {
    expect_agreement([](Dice& dice) { return random_transducer(dice, dice.one_in(6) ? 34'000 : 2'000); }, 1,
                     {{"run_bulk", 0.2}}, 2'000'000);
}

TEST(BoolxEngines, AgreeOnCarriesThatAreNullOrOne) {
    expect_agreement([](Dice& dice) { return random_adder(dice, 2'000); }, 1, {{"fewer if tied", 0.5}});
}

TEST(BoolxEngines, AgreeOnChains) { expect_agreement(random_chains, 4, {{"; chain", 0.6}, {"highest_bit", 0.2}}); }

// With conditions open, long values shared between frames and the queue, and calls in progress, inlined or not.
TEST(BoolxEngines, AgreeOnCalls) {
    expect_agreement(random_calls, 4, {{"; inlined", 0.3}, {"release_stores", 0.1}, {"share", 0.1}});
}

TEST(BoolxCompiler, RecognisesAnAdderHoweverItIsWritten) {
    const std::string reads = "[>[>_|";
    const std::string in_place = R"(:">"~;<; ?>?>?<^!^<_;!>?<_!<^;;!>?>?<_!<^;!>?_<^!<_;;; +<+ ')";
    const std::string carry_in_label = R"(:"~; ?>?_+<+$/'!^;!>;+<+$' :"~; ?>!>?_!^+<+$';;+<+$/')";
    for (const std::string& loop : {in_place, carry_in_label}) {
        EXPECT_THAT(dump_ir("boolx", reads + loop),
                    HasSubstr("reads cell 0, writes cell 1, state bits by a carry chain\n"));
    }
}

TEST(BoolxCompiler, ResolvesCursorsAndPassesValuesWithoutAFrame) {
    EXPECT_EQ(dump_ir("boolx", ">><^+_+_+_+_+_+^# //\\@&~ : :&+^#~ :"), R"(
; the whole program
    spend 26
    t3 = pointer + 64
    u64[context+64] = t3
    if u64[context+72] <u t3 goto L1
L2:
    u64[pointer+0] = 0
    u64[pointer+8] = 0
    u64[pointer+16] = 0
    ; inlined call of label 1
    ; label 1
    u64[context+1112] = 0
    u64[pointer+32] = 67
    u64[pointer+40] = 7
    u64[pointer+48] = 0
    u64[context+1208] = 1
    leave 2
; rare paths
L1:
    grow_cells(64, 0)
    goto L2
)");
}

TEST(BoolxCompiler, MakesARippleAnAddition) {
    EXPECT_EQ(dump_ir("boolx", ":=?_+?_+?_+?_!^;!^;!^;!^;?~;'"), R"(
; the whole program
    spend 5
    t3 = pointer + 32
    u64[context+64] = t3
    if u64[context+72] <u t3 goto L1
L2:
    t18 = 0
    t20 = 0
L3:
    ; label 0
    spend 6
    ; chain of 4 bits
    t7 = t20 ^ 7
    t8 = t7 & 15
    t9 = t8 | 16
    t10 = trailing_zeros(t9)
    t11 = t20 + 1
    t12 = t20 ^ t11
    t13 = t12 & 15
    t14 = t20 ^ t13
    t15 = data0[t10]
    t21 = max(t18, t15)
    t16 = data1[t10]
    if bit(t14, t16) goto L5
    t18 = t21
    t20 = t14
    goto L3
L5:
    u64[pointer+0] = t14
    u64[pointer+8] = t21
    u64[pointer+16] = t16
    u64[context+1208] = 0
    leave 0
; rare paths
L1:
    grow_cells(32, 0)
    goto L2
data0: 1 2 3 4 4
data1: 0 1 2 3 3
)");
}

}  // namespace
}  // namespace bitloom::test
