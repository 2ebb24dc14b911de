#include "tools/guide.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <map>

#include "debugger/programs.hpp"
#include "support/support.hpp"

namespace bitloom::test {
namespace {

struct Guided {
    Guided(std::string language, std::string source)
        : loaded(load(std::move(source), {.language = std::move(language)}, Lint::yes)), guide(*loaded) {}

    std::string edited(const std::vector<Edit>& edits) const {
        std::string text(loaded->source.text());
        std::for_each(edits.rbegin(), edits.rend(),
                      [&](const Edit& edit) { text.replace(edit.span.offset, edit.span.length, edit.text); });
        return text;
    }

    std::unique_ptr<Loaded> loaded;
    tools::Guide guide;
};

// The source with its hints written in, between « and ».
std::string hinted(std::string language, std::string source) {
    Guided program(std::move(language), std::move(source));
    std::vector<Edit> edits;
    for (const InlayHint& hint : program.guide.hints({0, program.loaded->source.size()})) {
        edits.push_back({{hint.offset, 0}, "«" + hint.text + "»"});
    }
    return program.edited(edits);
}

std::string fixed(std::string language, std::string source) {
    const Guided program(std::move(language), std::move(source));
    if (program.loaded->fixable.empty()) return "no fix";
    return program.edited(program.loaded->fixable.front().fix.value_or(Fix{}).edits);
}

std::string renamed(std::string language, std::string source, std::uint32_t offset, std::string_view name) {
    Guided program(std::move(language), std::move(source));
    try {
        return program.edited(program.guide.rename(*program.guide.mention_at(offset), name));
    } catch (const Error& error) {
        return error.what();
    }
}

std::string recounted(std::string source) {
    Guided program("boolx", std::move(source));
    const std::vector<Fix>& actions = program.guide.annotations().actions;
    return actions.empty() ? "no action" : program.edited(actions.front().edits);
}

std::string explained(std::string language, std::string source, std::uint32_t offset) {
    const auto explanation = Guided(std::move(language), std::move(source)).guide.explain(offset);
    return explanation ? explanation->text : "nothing";
}

TEST(Hints, FollowThePointerWhereEveryRunAgrees) {
    EXPECT_EQ(hinted("brainfuck", "[a <comment]\n>>+\n[->+\n<]<<<\nprose\n+[>]\n>"),
              "[a <comment]«cell 0»\n>>+«cell 2»\n[->+«cell 3»\n<]<<<«cell -1»\nprose\n+[>]\n>");
    EXPECT_EQ(hinted("bologna", ">#\n:5[\n:1 :5]\n{>2\n}10\n?(#=1){>\n}"),
              ">#\n:5[«cell 5»\n:1 :5]«cell 5»\n{>2\n}10«cell 25»\n?(#=1){>«cell 26»\n}");
    EXPECT_EQ(hinted("bologna", "+[<\n>]\n:1"), "+[<\n>]\n:1«cell 1»");
    EXPECT_EQ(hinted("boolshit", ">~\n[>~<~]>\n[>]"), ">~«cell 1»\n[>~<~]>«cell 2»\n[>]");
}

TEST(Hints, AgreeWithThePointerOfARun) {
    std::size_t checked = 0;
    for (const char* language : {"bologna", "brainfuck", "boolshit"}) {
        for (unsigned seed = 0; seed < 300; ++seed) {
            Sample sample = random_sample(language, seed);
            std::string spread;
            const auto original = load(sample.source, {.language = language});
            original->program->compact([&](std::string_view piece) { spread += std::string(piece) + "\n"; });
            Guided program(language, spread);
            std::map<std::uint32_t, std::string> hints;
            for (const InlayHint& hint : program.guide.annotations().hints) hints[hint.offset] = hint.text;

            perform(*program.loaded, {reader_of(sample.input)}, {}, [&](Runtime& runtime) {
                const auto machine = program.loaded->program->start(runtime);
                for (auto [next, left] = std::pair(machine->next(), 300); next && left-- > 0; next = machine->next()) {
                    machine->step();
                    // After a bracket, a hint is for the run that goes on to the next line.
                    const bool falls_through = machine->next().value_or(Span{}).offset == next->end() + 1;
                    if (!falls_through || !hints.contains(next->end())) continue;
                    ASSERT_EQ("cell " + machine->describe(1)[0].items[0].label, hints[next->end()]) << spread;
                    ++checked;
                }
            });
        }
    }
    EXPECT_GT(checked, 3000);
}

TEST(Hints, NumberLabelsAndSayWhereJumpsGo) {
    EXPECT_EQ(hinted("boolx", "/@ \\' :{end}~ :{f} ~"), "/@«→ 1 f» \\'«→ 0 end» :{end}«0»~ :{f}«1» ~");
    EXPECT_EQ(hinted("boolx", "[?/;' :~ :~"), "[?/;'«→ ?» :«0»~ :«1»~");
    EXPECT_EQ(hinted("boolx", "'{b} :{a}~ :{b}\\'{a}"), "'{b}«→ 0 a» :{a}«0»~ :{b}«1»\\'{a}«→ 0»");
}

TEST(Hints, GiveTheDepthOfTheStack) {
    EXPECT_EQ(hinted("booleanfu", "[A]i [B]i # two\n([A]x[B]\n)o\n\n[C]\n¬"),
              "[A]i [B]i # two«stack 2»\n([A]x[B]«stack 5»\n)o«stack 3»\n\n[C]«stack 3»\n¬«stack 4»");
}

TEST(Fixes, DoWhatTheHintSays) {
    EXPECT_EQ(fixed("boolx", ":’"), ":'");
    EXPECT_EQ(fixed("boolx", "^ Print it! Now ]"), "^ {Print it! Now} ]");
    EXPECT_EQ(fixed("boolx", "?^!_!^;"), "?^!_;!^;");
    EXPECT_EQ(fixed("bologna", "+ 72."), "+72.");
    EXPECT_EQ(fixed("bologna", "+ Hello there, you +"), "+ \"Hello there, you\" +");
    EXPECT_EQ(fixed("bologna", "+ * 3 ."), "+ *3 .");
    EXPECT_EQ(fixed("bologna", "++ #3>"), "++#3>");
    EXPECT_EQ(fixed("bologna", "? (#1 < 10) { + }"), "?(#1<10){ + }");
    EXPECT_EQ(fixed("bologna", "+ * x"), "no fix");
    EXPECT_EQ(fixed("brainfuck", "+[- end"), "+[-] end");
    EXPECT_EQ(fixed("brainfuck", "Hello there, you +"), "Hello there you +");
    EXPECT_EQ(fixed("booleanfu", "i the result is\no"), "i # the result is\no");
    EXPECT_EQ(fixed("booleanfu", "[0]io"), "([0])io");
    EXPECT_EQ(fixed("booleanfu", "[A]o"), "[A]io");
}

TEST(Rename, ChangesEverySpellingAndNothingElse) {
    EXPECT_EQ(renamed("boolx", "@ '{a} {a} :{a}~{a}", 0, "é-1"), "@ '{é-1} {a} :{é-1}~{é-1}");
    EXPECT_EQ(renamed("boolx", "@~ :{not a name}", 3, "f"), "@~ :{f}{not a name}");
    EXPECT_EQ(renamed("booleanfu", "[ A ]i[AB]i([A]x[AB])o # [A]", 2, "in 1"), "[ in 1 ]i[AB]i([in 1]x[AB])o # [A]");
}

TEST(Rename, RefusesANameThatWouldChangeTheProgram) {
    EXPECT_EQ(renamed("boolx", ":{a}:{b}", 0, "b"), "the name `b` is taken");
    EXPECT_EQ(renamed("boolx", ":{a}", 0, "x}^{"), "`x}^{` cannot be a name");
    EXPECT_EQ(renamed("booleanfu", "[A]io", 0, "1"), "`1` cannot be a name");
    EXPECT_EQ(renamed("booleanfu", "[A]io", 0, "a]o[b"), "`a]o[b` cannot be a name");
}

TEST(Definition, IsTheLatestReadingOfAName) {
    Guided program("booleanfu", "[A]i[A]o[A]i[A]o");
    EXPECT_EQ(program.guide.definition(*program.guide.mention_at(5)).span.offset, 0);
    EXPECT_EQ(program.guide.definition(*program.guide.mention_at(13)).span.offset, 8);
}

TEST(Recount, RewritesOnlyTheMovesThatMiss) {
    EXPECT_EQ(recounted("$@{c} :{a} /'{c} :{b} //'{a} \\/'{b} :{c} '{elsewhere} ~{a}"),
              "$//@{c} :{a} //'{c} :{b} \\'{a} \\/'{b} :{c} '{elsewhere} \\\\~{a}");
    for (const char* linked : {"examples/boolx/pi.bx", "examples/boolx/primes.bx", "lib/boolx/divide.bx"}) {
        EXPECT_EQ(recounted(project_file(linked)), "no action") << linked;
    }
}

TEST(Explain, PutsOperandsIntoWords) {
    EXPECT_EQ(explained("bologna", "+#3", 2), "It adds the value of cell 3 to the cell.");
    EXPECT_EQ(explained("bologna", "?(#<9){}", 7),
              "A query, which runs if the value of the current cell is less than 9.");
    EXPECT_EQ(explained("brainfuck", "x >>>>", 3), "This row moves right by 4 cells.");
    EXPECT_EQ(explained("boolx", "{%}%", 1), "nothing");
    EXPECT_EQ(explained("boolx", "{%}%", 3), "It makes the cell null.");
    EXPECT_EQ(explained("booleanfu", "ii{1}", 3), "It moves the value 1 place below the top to the top.");
    EXPECT_EQ(explained("brainfuck", "-[", 0), "`+ -`: add, subtract 1");
}

}  // namespace
}  // namespace bitloom::test
