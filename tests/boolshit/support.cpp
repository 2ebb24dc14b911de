#include "boolshit/support.hpp"

#include <algorithm>
#include <array>

#include "languages/boolshit/strings.hpp"

namespace bitloom::boolshit {

std::string times(std::string_view text, int count) {
    std::string repeated;
    for (int done = 0; done < count; ++done) repeated += text;
    return repeated;
}

std::string edited(std::string text, std::mt19937& random) {
    const std::size_t place = random() % (text.size() + 1);
    const std::size_t choice = random() % 6;
    if (choice < 3) return text.insert(place, 1, "<>~"[choice]);
    if (choice == 3) return text.insert(place + random() % (text.size() - place + 1), "]").insert(place, "[");
    return text[place] == '[' || text[place] == ']' ? text : text.erase(place, 1);
}

std::string random_program(std::mt19937& random) {
    constexpr std::array ancestors{">~[[<]>[>]~]",      ">>~[[>]~[<]>>]", "~[>>[>]~[<]<]",         "~[~>[>]~[<]~]",
                                   ">~[<~[~>[>]]~]",    "~>~[<[>[~>]]~]", "~[>[~>]~[<~]~]",        "~[[>>]~>~[<]<]",
                                   ">~[>~[[<]>~]~]",    "~[>~>>~>>>~]",   ">>>>~>~[[<~<]>>[>]~<]", ">~[~>[>]~>~[<]>]",
                                   ">~[>[~>]~<~[~<~]~]"};
    std::string text = ancestors[random() % ancestors.size()];
    for (auto edits = random() % 4; edits > 0; --edits) text = edited(text, random);
    return text;
}

std::optional<Finding> find_with(bool (*prover)(const Round&), Subject& subject, std::uint64_t most_effort) {
    Runner runner(subject.code, subject.meter);
    Checker checker(subject.code, subject.meter);
    std::optional<Finding> finding;
    const auto offer = [&](Proof proof) {
        std::optional<Fate> fate = checker.check(proof);
        if (fate && (fate->fault || fate->sequel != Fate::Sequel::unknown)) {
            finding.emplace(Finding{std::move(proof), std::move(*fate)});
        }
        return finding.has_value();
    };
    for (std::uint64_t effort = 64; effort <= most_effort && !finding; effort *= 2) {
        prover({subject.code, runner, subject.meter, effort, UINT64_MAX, offer});
    }
    return finding;
}

std::uint64_t step_of(const Proof& proof) {
    return std::visit([](const auto& particular) { return particular.step; }, proof);
}

std::string objection(const Fate& fate, Subject& subject, std::uint64_t steps) {
    PlainMachine machine(subject.code, subject.meter);
    std::uint64_t leftmost_late_flip = no_cell;
    for (std::uint64_t step = 0; step < steps && machine.can_step(); ++step) {
        const bool flips = step >= steps / 4 && subject.code[machine.command()].op == Op::flip;
        if (flips && machine.pointer() < leftmost_late_flip) leftmost_late_flip = machine.pointer();
        machine.step();
    }
    const bool falls = machine.next() && !machine.can_step();
    if (falls || fate.fault) return falls && fate.fault == machine.command() ? "" : "wrong about the fault";

    const std::uint64_t horizon = 24;
    const std::uint64_t settled = fate.sequel == Fate::Sequel::repeats ? no_cell : fate.settled.size();
    for (std::uint64_t cell = 0; cell < std::min(settled, horizon); ++cell) {
        if (cell == leftmost_late_flip) return "cell " + std::to_string(cell) + " is not settled";
        if (fate[cell] != machine.tape()[cell]) return "wrong about cell " + std::to_string(cell);
    }
    if (settled >= horizon) return "";
    if (fate.sequel == Fate::Sequel::restless && leftmost_late_flip != settled) return "the cell is not restless";
    if (fate.sequel != Fate::Sequel::stuck) return "";
    Stretch string;
    while (string.end <= settled) string = *string_at(machine.tape(), string.end, no_cell);
    return leftmost_late_flip < string.end ? "" : "the string is not stuck";
}

}  // namespace bitloom::boolshit
