#include <gmock/gmock.h>

#include "support/engines.hpp"

namespace bitloom::test {
namespace {

using testing::HasSubstr;

using BoolxEngines = testing::TestWithParam<Family>;
TEST_P(BoolxEngines, Agree) { expect_agreement(GetParam()); }
INSTANTIATE_TEST_SUITE_P(On, BoolxEngines, testing::ValuesIn(boolx_families()), name_of_family);

TEST(BoolxEngines, DoNotThrashWithRoomForTooFewUnits) {
    Settings settings = at_price(0);
    settings.insert({{"driver.most_units", 1}, {"boolx.most_nodes", 35}, {"boolx.merging", 0}, {"boolx.inlining", 0}});
    const Trial trial{R"(:["~;$//@]~ :$@~ :$')", {.language = "boolx"}, std::string(2000, 'a')};
    std::string listing;
    EXPECT_EQ(tiered_outcome(trial, engines::backend_for(Engine::portable), settings, &listing),
              plain_outcome(trial, UINT64_MAX));
    int units = 0;
    for (std::size_t at = 0; (at = listing.find(" more\n", at + 1)) != std::string::npos;) ++units;
    EXPECT_GT(units, 1);
    EXPECT_LT(units, 40);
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
    t20 = 0
    t22 = 0
L3:
    ; label 0
    spend 6
    ; chain of 4 bits
    t7 = t22 ^ 7
    t8 = t7 & 15
    t9 = t8 | 16
    t10 = trailing_zeros(t9)
    t11 = t22 + 1
    t12 = t22 ^ t11
    t13 = t12 & 15
    t14 = t22 ^ t13
    t15 = t10 & 7
    t16 = data0[t15]
    t23 = max(t20, t16)
    t17 = t10 & 7
    t18 = data1[t17]
    if bit(t14, t18) goto L5
    t20 = t23
    t22 = t14
    goto L3
L5:
    u64[pointer+0] = t14
    u64[pointer+8] = t23
    u64[pointer+16] = t18
    u64[context+1208] = 0
    leave 0
; rare paths
L1:
    grow_cells(32, 0)
    goto L2
data0: 1 2 3 4 4 0 0 0
data1: 0 1 2 3 3 0 0 0
)");
}

}  // namespace
}  // namespace bitloom::test
