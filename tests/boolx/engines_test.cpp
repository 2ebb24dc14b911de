#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "boolx/programs.hpp"

namespace bitloom::test {
namespace {

using testing::HasSubstr;
using testing::Not;

RC_GTEST_PROP(BoolxEngines, AgreeOnRandomPrograms, ()) {
    Dice dice = fresh_dice();
    for (int i = 0; i < 8; ++i) {
        const std::string program = random_boolx(dice);
        assert_engines_agree(program, {.language = "boolx"}, dice.bytes(40), 20'000);
    }
}

RC_GTEST_PROP(BoolxEngines, AgreeOnRandomTransducers, ()) {
    Dice dice = fresh_dice();
    for (int i = 0; i < 4; ++i) assert_engines_agree(random_transducer(dice), {.language = "boolx"}, "", 400'000);
}

// Otherwise the property above could pass without trying what it is for.
TEST(BoolxEngines, RandomTransducersUseEveryMethod) {
    Dice dice(1);
    std::string dumps;
    for (int i = 0; i < 150; ++i) {
        const std::string dump = dump_ir("boolx", random_transducer(dice));
        for (auto at = dump.find("word-wide"); at != std::string::npos; at = dump.find("word-wide", at + 1)) {
            dumps += dump.substr(at, dump.find('\n', at) - at);
        }
    }
    for (const char* method :
         {"no state", "a shift", "a carry chain", "a prefix scan", "a table", "backward", "cuts", "anchor"}) {
        EXPECT_THAT(dumps, HasSubstr(method));
    }
}

TEST(BoolxCompiler, RecognisesAnAdderHoweverItIsWritten) {
    const std::string reads = "&>&>_|";
    const std::string in_place = R"(:">"~;<; ?>?>?<^!^<_;!>?<_!<^;;!>?>?<_!<^;!>?_<^!<_;;; +<+ ')";
    const std::string carry_in_label = R"(:"~; ?>?_+<+$/'!^;!>;+<+$' :"~; ?>!>?_!^+<+$';;+<+$/')";
    for (const std::string& loop : {in_place, carry_in_label}) {
        EXPECT_THAT(dump_ir("boolx", reads + loop),
                    HasSubstr("reads cell 0, writes cell 1, state bits by a carry chain\n"));
    }
}

TEST(BoolxCompiler, ResolvesCursorsAndFoldsLiterals) {
    const std::string dump = dump_ir("boolx", ">><^+_+_+_+_+_+^ //\\@~ : :&]~ :");
    EXPECT_THAT(dump, Not(HasSubstr("goto table")));
    EXPECT_THAT(dump, HasSubstr("u64[pointer+32] = 65\n"));
}

}  // namespace
}  // namespace bitloom::test
