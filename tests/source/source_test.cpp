#include "source/source.hpp"

#include <gtest/gtest.h>

#include "source/decode.hpp"
#include "source/diagnostics.hpp"
#include "source/text.hpp"

namespace bitloom {
namespace {

using namespace std::string_literals;

TEST(Decode, FollowsTheByteOrderMark) {
    EXPECT_EQ(decode("\xEF\xBB\xBF\xC2\xAC"), "¬");
    EXPECT_EQ(decode("\xFF\xFE\xAC\0\x3D\xD8\x00\xDE"s), "¬😀");
    EXPECT_EQ(decode("\xFE\xFF\0\xAC"s), "¬");
    EXPECT_EQ(decode("\xFF\xFE\0\0\xAC\0\0\0"s), "¬");
    EXPECT_EQ(decode("\0\0\xFE\xFF\0\0\0\xAC"s), "¬");
}

TEST(Decode, GuessesWithoutOne) {
    EXPECT_EQ(decode("+\0\xAC\0"s), "+¬");
    EXPECT_EQ(decode("\0+\0\xAC"s), "+¬");
    EXPECT_EQ(decode("\xC2\xAC"), "¬");
    EXPECT_EQ(decode("\xAC\x80\x93\x9F"), "¬€“Ÿ");
    EXPECT_EQ(decode("\xC0\xAB"), "À«");  // an overlong `+` is not UTF-8
}

TEST(Decode, ReplacesWhatIsBroken) {
    EXPECT_EQ(decode("\xEF\xBB\xBF+\xFF+"), "+\uFFFD+");
    EXPECT_EQ(decode("\xFF\xFE\x3D\xD8+\0+"s), "\uFFFD+\uFFFD");
}

TEST(Decode, UnifiesLineEnds) { EXPECT_EQ(decode("a\r\nb\rc\n\r\r\n\r"), "a\nb\nc\n\n\n\n"); }

TEST(Decode, TellsBinaryFilesFromAStrayNul) {
    EXPECT_TRUE(looks_binary(decode("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0\3"s)));
    EXPECT_FALSE(looks_binary(decode("+++ a comment .\0."s)));
}

TEST(Source, CountsCharactersAcrossMilestones) {
    std::string text = "one\n";
    for (int i = 0; i < 5000; ++i) text += "é";
    const Source source("p", text + "x\ny");
    EXPECT_EQ(source.position(10'004), (Position{2, 5001}));
    EXPECT_EQ(source.position(10'006), (Position{3, 1}));
    EXPECT_EQ(source.offset({2, 5001}), 10'004);
    EXPECT_EQ(source.offset({1, 99}), 3);
    EXPECT_EQ(source.offset({4, 1}), std::nullopt);
}

TEST(Source, SkipsOnlyALineForTheShell) {
    EXPECT_EQ(Source("p", "#! /bin/x\n+").start(), 9);
    EXPECT_EQ(Source("p", "#!+\n+").start(), 0);
}

TEST(Source, ShowsAWindowOfALongLine) {
    const Source source("p", std::string(500, 'a') + "X" + std::string(500, 'b'));
    const Excerpt excerpt = source.excerpt({500, 1}, 14);
    EXPECT_EQ(excerpt.text, "…aaaaaXbbbbb…");
    EXPECT_EQ(excerpt.marker, "      ^");
}

TEST(Diagnostic, PutsTheCaretUnderWideCharactersAndHidesControlCodes) {
    const Source source("p.bx", "\n孝\t\x1b+12\n");
    EXPECT_EQ(locate(source, Severity::error, {Span{6, 3}, "no", "yes"}).format(),
              "p.bx:2:4: error: no\n  孝 \uFFFD+12\n      ^~~\nhint: yes\n");
    EXPECT_EQ(locate(source, Severity::warning, {std::nullopt, "no"}).format(), "p.bx: warning: no\n");
}

TEST(Source, PutsTheCaretAfterEmojiAndCombiningMarks) {
    for (const auto& [before, columns] :
         {std::pair{"✅", 2}, {"⌚🀄", 4}, {"e\u0301", 1}, {"ก\u0E34\u0E48", 1}, {"か\u3099", 2}, {"א\u05B8", 1}}) {
        const Source source("p", before + "]"s);
        EXPECT_EQ(source.excerpt({source.size() - 1}).marker, std::string(columns, ' ') + "^") << before;
    }
}

TEST(Text, WordsNumbers) {
    EXPECT_EQ(counted(1, "cell"), "1 cell");
    EXPECT_EQ(counted(1'002'030, "cell"), "1,002,030 cells");
    EXPECT_EQ(size_text(16 << 20), "16M");
    EXPECT_EQ(size_text(1000), "1000");
    EXPECT_EQ(alternatives({"a", "b", "c"}), "a, b or c");
}

TEST(Source, FindsEveryOffsetFromItsPosition) {
    std::string text;
    for (int i = 0; i < 3000; ++i) text += i % 1100 == 0 ? "\n" : "a😀";
    const Source source("", text);
    for (std::uint32_t at = 0; at <= text.size(); ++at) {
        if (!starts_character(text[at])) continue;
        ASSERT_EQ(source.offset(source.position(at)), at);
    }
    EXPECT_EQ(source.offset({2, 100'000}), text.find('\n', 1));
}

TEST(Attempt, TurnsAnyOtherExceptionIntoAnInternalError) {
    const Result result = attempt(Source("p.b"), [] { throw std::logic_error("no encoding"); });
    EXPECT_EQ(static_cast<int>(result.status), 6);
    EXPECT_EQ(result.error.value_or(Diagnostic{}).format(),
              "p.b: error: internal error: no encoding\n"
              "hint: this is a bug in Bitloom, not in the program; --engine step may work\n");
}

}  // namespace
}  // namespace bitloom
