// For tapes that never repeat. The cells left of every recent flip look settled. If the string in question lies among
// them, a closed set is sought in which they are; if not, one that also shows the next string to be stuck. Which
// abstraction works cannot be told beforehand, so several kinds are tried, each from coarse to fine.

#include <algorithm>
#include <array>
#include <utility>

#include "languages/boolshit/provers/closure.hpp"
#include "languages/boolshit/provers/provers.hpp"
#include "languages/boolshit/strings.hpp"

namespace bitloom::boolshit {
namespace {

// A transition of a closed set costs about as much as this many of the runner's steps.
constexpr std::uint64_t steps_per_transition = 16;
// Beyond this, growing a table would take longer than a timeout allows.
constexpr std::uint64_t greatest_budget = 1 << 22;

constexpr std::array<Abstraction, 7> kinds{{
    {.movers = true},
    {},
    {.writers = true},
    {.movers = true, .census = true},
    {.modulus = 2},
    {.movers = true, .modulus = 2},
    {.movers = true, .writers = true, .modulus = 3},
}};
constexpr std::array<unsigned, 10> widths{1, 2, 3, 4, 6, 8, 12, 16, 24, 32};

// Runs on, and notes which `~` writes each cell.
MeteredVector<std::uint32_t> watch_writers(const Round& round) {
    Runner& runner = round.runner;
    MeteredVector<std::uint32_t> writers(round.meter);
    const std::uint64_t deadline = runner.steps() + round.effort / 4;
    do {
        const std::uint32_t command = runner.command();
        if (command == round.code.size() || round.code[command].op != Op::flip) continue;
        const auto cell = static_cast<std::size_t>(runner.pointer());
        if (cell >= writers.size()) writers.resize(cell + 1);
        writers[cell] = command + 1;
    } while (runner.advance() && runner.steps() < deadline);
    return writers;
}

// Where the string in question ends, if that is within `limit` cells.
std::optional<std::uint64_t> end_of_wanted(const Round& round, std::uint64_t limit) {
    std::uint64_t end = 0;
    for (std::uint64_t number = 0; number <= round.wanted; ++number) {
        const std::optional<Stretch> string = string_at(round.runner.tape(), end, limit);
        if (!string) return std::nullopt;
        round.meter.spend(string->bits() + 1);
        end = string->end;
    }
    return end;
}

class Attempts {
public:
    Attempts(const Round& round, const Goal& goal) : round_(round), goal_(goal) {}

    // Tries ever finer abstractions of one kind, until they have used up the budget.
    bool refine(Abstraction abstraction, std::uint64_t budget) {
        for (const unsigned width : widths) {
            const std::uint64_t setting_up = round_.runner.tape().size() / 2;
            if (setting_up >= budget) break;
            budget -= setting_up;
            abstraction.width = width;
            Closure closure = close(goal_, abstraction, budget, round_.meter);
            budget -= std::min(budget, closure.work * (closure.set && goal_.stuck ? 3 : 1));
            if (closure.set && submit(std::move(closure))) return true;
        }
        return false;
    }

private:
    // A set that cannot be ranked still settles some cells, which one offer is enough to show.
    bool submit(Closure closure) {
        const bool ranked =
            goal_.stuck && !closure.may_end && add_rankings(*closure.set, std::move(closure.transitions), round_.meter);
        return (ranked || !std::exchange(offered_, true)) && round_.offer(std::move(*closure.set));
    }

    const Round& round_;
    const Goal& goal_;
    bool offered_ = false;
};

bool seek_closed_set(const Round& round, std::uint64_t budget) {
    Runner& runner = round.runner;
    const MeteredVector<std::uint32_t> writers = watch_writers(round);
    const std::uint64_t quiet = runner.take_leftmost_flip();
    // The settled cells must lie left of the pointer, where the closure keeps them exactly.
    const std::uint64_t deadline = runner.steps() + round.effort;
    while (runner.pointer() < quiet && quiet != no_cell && runner.steps() < deadline && runner.advance()) continue;
    if (runner.stopped() || runner.pointer() < quiet) return false;

    const std::optional<std::uint64_t> end = end_of_wanted(round, quiet);
    const Goal goal{round.code, runner, writers, static_cast<std::uint32_t>(end.value_or(quiet)), !end};
    Attempts attempts(round, goal);
    return std::any_of(kinds.begin(), kinds.end(),
                       [&](const Abstraction& kind) { return attempts.refine(kind, budget); });
}

}  // namespace

bool prove_closed_set(const Round& round) {
    constexpr std::uint64_t least_effort = 1 << 12;
    const std::uint64_t budget = std::min(round.effort / steps_per_transition, greatest_budget);
    // The simpler provers get a head start, since their proofs say more.
    if (round.effort < least_effort || round.runner.tape().size() > 2 * budget) {
        round.runner.take_leftmost_flip();
        return false;
    }
    try {
        return seek_closed_set(round, budget);
    } catch (const MemoryLimit&) {
        return false;  // the other provers need far less, and may yet succeed
    }
}

}  // namespace bitloom::boolshit
