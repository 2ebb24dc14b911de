#include "languages/boolshit/explain.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "source/text.hpp"

namespace bitloom::boolshit {
namespace {

constexpr std::size_t longest_quote = 40;

std::string quote(const Fate& fate, std::uint64_t start, std::uint64_t count) {
    std::string text;
    for (std::uint64_t index = 0; index < std::min<std::uint64_t>(count, longest_quote); ++index) {
        text += fate[start + index] ? '1' : '0';
    }
    return count > longest_quote ? text + "…" : text;
}

// A repeating tape, told as briefly as it can be: a proof may have caught it late, and over several periods.
std::string repeating_tape(const Fate& fate) {
    const auto repeats_every = [&](std::uint64_t period) {
        if (fate.repeat.size() % period != 0) return false;
        for (std::uint64_t cell = period; cell < fate.repeat.size(); ++cell) {
            if (fate.repeat[cell] != fate.repeat[cell - period]) return false;
        }
        return true;
    };
    std::uint64_t period = 1;
    while (!repeats_every(period)) period = period < longest_quote ? period + 1 : fate.repeat.size();
    std::uint64_t start = fate.settled.size();
    while (start > 0 && fate[start - 1] == fate[start - 1 + period]) --start;
    return fmt::format("{}{} for ever", start == 0 ? "" : quote(fate, 0, start) + ", then ",
                       quote(fate, start, period));
}

std::string cells_text(Stretch cells) {
    if (cells.end == cells.start + 1) return fmt::format("cell {}", with_commas(cells.start));
    return fmt::format("cells {} to {}", with_commas(cells.start), with_commas(cells.end - 1));
}

std::string argument(const Ending& proof, const Fate& fate) {
    if (fate.fault) return fmt::format("the program runs `<` on cell 0 after {}.", counted(proof.step, "step"));
    return fmt::format("the program ends after {}.", counted(proof.step, "step"));
}

std::string argument(const Recurrence& proof, const Fate& /*fate*/) {
    const std::string from = with_commas(proof.step);
    const std::string period = counted(proof.period, "step");
    std::uint64_t growth = 0;
    for (const Repeater& repeater : proof.repeaters) growth += repeater.word.size();
    switch (proof.kind) {
        case Recurrence::Kind::cycle:
            return fmt::format("the program cycles.\nFrom step {} on, it comes back to the same state every {}.", from,
                               period);
        case Recurrence::Kind::drift:
            return fmt::format(
                "the program cycles while moving right.\nFrom step {} on, it does the same every {}, {} further on.",
                from, period, counted(growth, "cell"));
        case Recurrence::Kind::bounce: break;
    }
    return fmt::format(
        "the program bounces between growing ends.\nFrom step {} on, each bounce adds the same {} to the tape, in {}.",
        from, counted(growth, "cell"), counted(proof.repeaters.size(), "place"));
}

std::string argument(const ClosedSet& proof, const Fate& fate) {
    std::string text = fmt::format(
        "a closed set.\nFrom step {} on, the program is always in one of {}.\n"
        "In none of them does `<` fall off the tape or `~` touch a settled cell.",
        with_commas(proof.step), counted(proof.situations.size(), "kind") + " of state");
    if (fate.sequel == Fate::Sequel::stuck) {
        text += "\nIt cannot go on among them without flipping a cell of the first unsettled string.";
    }
    return text;
}

std::string settled_cells(const Fate& fate) {
    const std::uint64_t count = fate.settled.size();
    const std::string first =
        count == 0 ? "no cell" : fmt::format("{} ({})", cells_text({0, count}), quote(fate, 0, count));
    switch (fate.sequel) {
        case Fate::Sequel::repeats:
            return fmt::format("every cell, in the end. The tape reads {}.", repeating_tape(fate));
        case Fate::Sequel::restless: return fmt::format("{}. Cell {} is flipped for ever.", first, with_commas(count));
        case Fate::Sequel::stuck:
        case Fate::Sequel::unknown: break;
    }
    return first + ".";
}

}  // namespace

std::string explain_finding(const Finding& finding) {
    const Fate& fate = finding.fate;
    std::string text =
        fmt::format("Proof: {}\n", std::visit([&](const auto& proof) { return argument(proof, fate); }, finding.proof));
    if (!fate.fault) text += fmt::format("Settled: {}\n", settled_cells(fate));
    return text;
}

std::string explain_reading(const Fate& fate, const Reading& reading, const Bits& input) {
    if (reading.kind == Reading::Kind::never) return fmt::format("No answer: {}.\n", reason_for_never(fate, reading));
    const bool itself = reading.number == string_number(input);
    return fmt::format("Answer: {}string {}, in {}.\n", itself ? "" : "the strings recur, and this one equals ",
                       with_commas(reading.number), cells_text(reading.string));
}

std::string reason_for_never(const Fate& fate, const Reading& reading) {
    const std::string number = with_commas(reading.number);
    if (fate.sequel == Fate::Sequel::restless) {
        return fmt::format("cell {}, in string {}, is flipped for ever", with_commas(fate.settled.size()), number);
    }
    return fmt::format("string {}, from cell {} on, {}", number, with_commas(reading.string.start),
                       fate.sequel == Fate::Sequel::repeats ? "has no end" : "never stops changing");
}

Guess guess_answer(const Search& search, const Bits& input) {
    constexpr std::uint64_t horizon = 1 << 22;
    const Runner& runner = search.runner();
    const Bits& tape = runner.tape();
    const std::uint64_t wanted = string_number(input);
    const std::uint64_t limit = std::min(tape.size() + 2, horizon);
    std::optional<Stretch> string = string_at(tape, 0, limit);
    std::uint64_t number = 0;
    for (; string && number < wanted; ++number) string = string_at(tape, string->end, limit);

    std::string says = "has not reached this string";
    if (string) {
        says = "says " + string_text(tape, *string, longest_quote);
    } else if (limit == horizon) {
        says = fmt::format("does not have this string in its first {}", counted(horizon, "cell"));
    }
    return {string, fmt::format("unproved: after {} the tape {}", counted(runner.steps(), "step"), says)};
}

}  // namespace bitloom::boolshit
