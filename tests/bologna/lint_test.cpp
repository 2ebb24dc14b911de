#include <gmock/gmock.h>

#include "support/support.hpp"

namespace bitloom::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::StartsWith;

TEST(BolognaLint, FindsSeparatedNumbersAndCertainFaults) {
    EXPECT_THAT(lint("bologna", "+ 65 +# 3"), ElementsAre(StartsWith("1:3: this number is separated from its `+`"),
                                                          StartsWith("1:9: this number is separated from its `#`")));
    EXPECT_THAT(lint("bologna", ",/0:30000"),
                ElementsAre(StartsWith("1:2: division by zero"), StartsWith("1:4: there is no cell 30000")));
    EXPECT_THAT(lint("brainfuck", "+ 65"), IsEmpty());
}

TEST(BolognaLint, FindsLoopsThatCannotEnd) {
    for (const char* source : {"+[]", ",[>+<.]", "+[--]", ",[+-]"}) {
        EXPECT_THAT(lint("brainfuck", source), ElementsAre("1:2: once entered, this loop cannot end")) << source;
    }
    EXPECT_THAT(lint("bologna", ",[_+]"), ElementsAre("1:2: once entered, this loop cannot end"));
}

TEST(BolognaLint, SaysNothingOfLoopsThatMay) {
    for (const char* source : {"[a comment.]", ",[--]", "++[--]", ",[>]", ",[.,]", ",[-][.]"})
        EXPECT_THAT(lint("brainfuck", source), IsEmpty()) << source;
    // At an end of the memory the pointer does not come back to its cell.
    for (const char* source : {"+[<>]", ",>#+[>+<]", "+[~]", "+[-#]"})
        EXPECT_THAT(lint("bologna", source), IsEmpty()) << source;
}

TEST(BolognaLint, FindsProseThatRuns) {
    for (const char* language : {"brainfuck", "bologna"}) {
        EXPECT_THAT(lint(language, "Hello World, again, again\nA well-known program\n+."),
                    ElementsAre("1:12: this `,` looks like punctuation, but it is a command",
                                StartsWith("2:7: this `-` looks like")));
    }
    for (const char* source : {"[Hello World, again.] +.", ",[-][Done, so far.]", "read , and print .",
                               "x[y+x-temp+] move it", "+[>+.] This goes on, and on."}) {
        EXPECT_THAT(lint("brainfuck", source), IsEmpty()) << source;
    }
}

TEST(BolognaLint, FindsInputAfterABang) {
    EXPECT_THAT(lint("brainfuck", ",[.,]\n!Hello World, again"),
                ElementsAre(StartsWith("2:1: the text after this `!` looks like input")));
    for (const char* source : {"+.!text", ",.!\n", ",. it works! yes", ",[!.,] text", "!text ,."})
        EXPECT_THAT(lint("brainfuck", source), IsEmpty()) << source;
}

}  // namespace
}  // namespace bitloom::test
