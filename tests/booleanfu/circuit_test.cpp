// The truth table and every method of proof, each against the plain machine.

#include <fmt/core.h>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>

#include "booleanfu/programs.hpp"
#include "languages/booleanfu/ports.hpp"
#include "languages/booleanfu/proof/equivalence.hpp"
#include "languages/booleanfu/proof/simulation.hpp"
#include "languages/booleanfu/proof/solver.hpp"
#include "languages/booleanfu/proof/sweep.hpp"
#include "languages/booleanfu/truth_table.hpp"

namespace bitloom::booleanfu::test {
namespace {

using Verdict = Comparison::Verdict;

std::string table_of(const Subject& subject, TableFormat format) {
    std::string input;
    std::string table;
    Runtime runtime(string_streams(input, table), {});
    write_table(subject.netlist(), format, runtime);
    runtime.output.flush();
    return table;
}

std::string csv_row(const Subject& subject, const std::string& input) {
    std::string row;
    for (const char bit : input) row += {bit, ','};
    const std::string printed = subject.plain_output(input);
    std::size_t at = 0;
    for (const OutputPort& output : subject.netlist().outputs) {
        const std::string cell = character_name(printed[at]);
        at += output.character ? 1 : 2;
        row += cell == "\"" ? R"("""",)" : cell == "," || cell == ";" ? '"' + cell + "\"," : cell + ",";
    }
    row.back() = '\n';
    return row;
}

void check_table(const Subject& subject) {
    const std::size_t inputs = subject.netlist().inputs.size();
    std::string rows;
    for (std::size_t row = 0; row >> inputs == 0; ++row) rows += csv_row(subject, digits(row, inputs));
    const std::string table = table_of(subject, TableFormat::csv);
    RC_ASSERT(table.ends_with('\n' + rows));
    const auto header = table.substr(0, table.size() - rows.size());
    RC_ASSERT(header.find("\n0") == std::string::npos);
}

RC_GTEST_PROP(BooleanFuTable, AgreesWithThePlainMachine, (unsigned seed)) {
    Random random(seed);
    check_table(Subject(random_program(random, seed % 10 == 0 ? 11 : pick(random, 8), pick(random, 80))));
}

TEST(BooleanFuTable, TakesRowsTooWideForAWholeSheet) {
    check_table(Subject("iiiiiiiiii x" + std::string(200, 'o') + "{9}xU"));
    check_table(Subject("iiiiiii x" + std::string(2'000, 'o')));
}

TEST(BooleanFuTable, AlignsUnderNames) {
    EXPECT_EQ(table_of(Subject("[入力]i [not\tit]¬o [1]U"), TableFormat::aligned),
              "入力 | not it out2\n"
              "   0 |      1  ETX\n"
              "   1 |      0  ENQ\n");
    EXPECT_EQ(table_of(Subject("[1]o"), TableFormat::aligned), "out1\n   1\n");
}

TEST(BooleanFuTable, HasDistinctHarmlessHeadings) {
    const std::string table = table_of(Subject(R"(i[in1]i[a]i[a]i[a_2]i[=1,2]i[@"q"]i[a]o)"), TableFormat::csv);
    EXPECT_EQ(table.substr(0, table.find('\n')), R"(in1_2,in1,a,a_3,a_2,"'=1,2","'@""q""",a_4)");
}

std::string typed(const Assignment& input) {
    std::string text;
    for (const bool bit : input) text += bit ? '1' : '0';
    return text;
}

// Two programs of one shape. Where the first has a gate, the second may have another way to build it, or a mistake.
std::pair<std::string, std::string> random_pair(Random& random, std::size_t inputs) {
    const std::vector<std::vector<std::string_view>> ways{
        {"{0}{1}^", "({0}{1}v)({0}{1}x)x", "{0}({0}{1}x¬)^"},
        {"{0}{1}v", "({0}{1}^)({0}{1}x)x", "({0}¬)({1}¬)^¬", "{0}({0}¬{1}^)v"},
        {"{0}{1}x", "({0}{1}v)({0}{1}^¬)^", "({0}{1}v)({0}{1}^)x", "({0}{1}¬^)({0}¬{1}^)v", "{0}¬{1}x¬"}};
    std::string first;
    for (std::size_t wire = 0; wire < inputs; ++wire) first += fmt::format("([w{}]i)", wire);
    std::string second = first;
    const std::size_t wires = inputs + 1 + pick(random, 60);
    for (std::size_t wire = inputs; wire < wires; ++wire) {
        const std::string left = fmt::format("[w{}]", wire - 1 - pick(random, std::min<std::size_t>(wire, 3)));
        const std::string right = fmt::format("[w{}]", pick(random, wire));
        const auto define = [&](const std::vector<std::string_view>& choices) {
            const std::string_view way = choices[pick(random, choices.size())];
            return fmt::format("[w{}]({}){}", wire, fmt::format(fmt::runtime(way), left, right),
                               wire + 2 < wires ? "" : "o");
        };
        const std::size_t kind = pick(random, ways.size());
        first += define(ways[kind]);
        second += define(ways[pick(random, 25) == 0 ? pick(random, ways.size()) : kind]);
    }
    return {first, second};
}

std::optional<Assignment> search(const Miter& miter, Meter& meter) {
    Solver solver(miter.graph, Solver::Use::one_search, meter);
    return solver.can_any_hold(miter.differences) ? std::optional(solver.witness()) : std::nullopt;
}

std::optional<Assignment> sweep_and_search(const Miter& miter, Meter& meter) {
    const auto swept = sweep(miter, 0, meter);
    return swept.index() == 0 ? search(std::get<Miter>(swept), meter) : std::get<Assignment>(swept);
}

RC_GTEST_PROP(BooleanFuProof, EveryMethodAgreesWithThePlainMachine, (unsigned seed)) {
    Random random(seed);
    const auto texts = random_pair(random, 1 + pick(random, 6));
    const Subject a(texts.first);
    const Subject b(texts.second);
    const bool equal = a.plain_outputs() == b.plain_outputs();
    Meter meter;
    const Miter miter = make_miter(a.netlist(), b.netlist(), meter);
    for (const auto method : {enumerate, search, sweep_and_search}) {
        const auto found = method(miter, meter);
        RC_ASSERT(found.has_value() != equal);
        if (found) RC_ASSERT(a.plain_output(typed(*found)) != b.plain_output(typed(*found)));
    }
}

// With this many inputs random simulation leaves lookalikes, which sweeping must part rather than merge.
RC_GTEST_PROP(BooleanFuProof, SweepingFindsTheOneInputThatDiffers, (unsigned seed)) {
    constexpr std::size_t inputs = 30;
    Random random(seed);
    const std::string text = random_pair(random, inputs).first;
    const std::string needle = digits(random(), inputs);
    std::string detector = "([1]";
    for (std::size_t input = 0; input < inputs; ++input) {
        detector += fmt::format("([w{}]{})^", input, needle[input] == '0' ? "¬" : "");
    }
    Meter meter;
    const Comparison found = compare(Subject(text + "o").netlist(), Subject(text + detector + ")xo").netlist(), meter);
    RC_ASSERT(found.verdict == Verdict::distinguished);
    RC_ASSERT(typed(found.input) == needle);
}

RC_GTEST_PROP(BooleanFuProof, ComparesWholeProgramsByWhatTheyPrint, (unsigned seed)) {
    Random random(seed);
    const std::string text = random_program(random, 1 + pick(random, 5), pick(random, 40));
    std::string edited = text;
    edited[edited.find_first_of("^x", pick(random, text.size() - 1))] = 'v';
    const Subject a(text);
    const Subject b(edited);
    Meter meter;
    const Comparison found = compare(a.netlist(), b.netlist(), meter);
    RC_ASSERT((found.verdict == Verdict::equal) == (a.plain_outputs() == b.plain_outputs()));
    if (found.verdict != Verdict::equal)
        RC_ASSERT(a.plain_output(typed(found.input)) != b.plain_output(typed(found.input)));
}

TEST(BooleanFuProof, ComparesBytesInOrder) {
    const auto verdict = [](const std::string& a, const std::string& b) {
        Meter meter;
        return compare(Subject(a).netlist(), Subject(b).netlist(), meter).verdict;
    };
    const std::string digit_and_newline = "([0][1][1][0][0][0][a]U)([0][0][0][1][0][1][0]U)";
    EXPECT_EQ(verdict("[a]io", "[a]i" + digit_and_newline), Verdict::equal);
    EXPECT_EQ(verdict("i¬o", "[a]i" + digit_and_newline), Verdict::output_counts_differ);
    EXPECT_EQ(verdict("io", "iU"), Verdict::distinguished);
    EXPECT_EQ(verdict("ioU", "iUo"), Verdict::distinguished);
    EXPECT_EQ(verdict("ioio", "ii{1}o{1}o"), Verdict::equal);
    EXPECT_EQ(verdict("ioio", "iio{1}o"), Verdict::distinguished);
    EXPECT_EQ(verdict("io", "ioi"), Verdict::input_counts_differ);
    EXPECT_EQ(verdict("", ""), Verdict::equal);
}

}  // namespace
}  // namespace bitloom::booleanfu::test
