#include "checking/families.hpp"

#include <fmt/core.h>

#include <span>

#include "checking/checked_run.hpp"

namespace bitloom::test {
namespace {

// It does not depend on the processor, so neither do the counts.
ir::Target random_target(Dice& dice) {
    return {.registers = dice.any_of({12U, 6U, 24U}),
            .narrowest_promoted = dice.any_of({1U, 1U, 8U}),
            .branch_cost = dice.any_of({8, 8, 0, 30}),
            .short_offset = dice.any_of({127, 512, 4}),
            .vector_bytes = dice.any_of({32, 32, 16, 0}),
            .unrolling = dice.any_of({4, 2, 1})};
}

}  // namespace

std::vector<Family> all_families() {
    std::vector<Family> all = bologna_families();
    for (Family& family : boolx_families()) all.push_back(std::move(family));
    return all;
}

std::optional<std::string> find_disagreement(const Family& family, Dice& dice, Census& census, Backends wanted) {
    const Trial trial = family.generate(dice);
    const std::optional<Outcome> expected = plain_outcome(trial, family.most_steps);
    if (!expected) return std::nullopt;
    const auto choose_settings = [&] {
        Settings chosen = dice.one_in(5) ? Settings{} : family.leaning;
        chosen.merge(random_settings(trial.options.language, dice));
        return chosen;
    };
    Settings settings = choose_settings();
    const auto report = [&](std::string_view engine, const Outcome& outcome) {
        return fmt::format("{}settings: {}\nthe plain machine: {}\n{}: {}\n", text_of(trial), text_of(settings),
                           text_of(*expected), engine, text_of(outcome));
    };
    std::string ran = "ended\n";
    const Outcome watched = reference_outcome(trial, random_target(dice), settings, ran);
    if (watched != *expected) return report("the IR's reference", watched);
    for (const auto& [mark, floor] : family.floors) {
        if (ran.find(mark) != std::string::npos) census.count(mark);
    }
    static const std::vector<engines::Backend> all = engines::all_backends();
    std::span<const engines::Backend> backends = all;
    if (wanted == Backends::any_one) backends = backends.subspan(dice.between(0, static_cast<int>(all.size()) - 1), 1);
    for (const engines::Backend& backend : backends) {
        settings = choose_settings();
        const Outcome outcome = checked_outcome(trial, backend, settings);
        if (outcome != *expected) return report(backend.name, outcome);
    }
    return std::nullopt;
}

}  // namespace bitloom::test
