// For tapes that never repeat. The cells left of all recent work look settled. If the string in question lies among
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
// Beyond this, growing one of the tables could take longer than a timeout allows.
constexpr std::uint64_t greatest_budget = 1 << 22;

constexpr std::array<Abstraction, 6> kinds{{
    {.footprints = true},
    {.footprints = true, .markers = true},
    {},
    {.modulus = 2},
    {.footprints = true, .modulus = 2},
    {.footprints = true, .markers = true, .modulus = 6},
}};
constexpr std::array<unsigned, 10> widths{1, 2, 3, 4, 6, 8, 12, 16, 24, 32};

// Where the last string ends that closes within `limit` cells, going no further than the string in question.
struct Frontier {
    std::uint64_t cell = 0;
    bool includes_wanted = false;
};

Frontier frontier_within(const Round& round, std::uint64_t limit) {
    Frontier frontier;
    for (std::uint64_t number = 0; !frontier.includes_wanted; ++number) {
        const std::optional<Stretch> string = string_at(round.runner.tape(), frontier.cell, limit, round.meter);
        if (!string) break;

        frontier = {string->end, number == round.wanted};
    }
    return frontier;
}

class Attempts {
public:
    Attempts(const Round& round, const Goal& goal) : round_(round), goal_(goal) {}

    // Tries ever finer abstractions of one kind, until they have used up the budget. None gets all of it, since one
    // that is too coarse can take far longer to fail than the next takes to succeed.
    bool refine(Abstraction abstraction, std::uint64_t budget) {
        const std::uint64_t share = budget / 3;
        const std::uint64_t setting_up = round_.runner.tape().size() - goal_.floor;
        for (const unsigned width : widths) {
            if (setting_up >= budget || (offered_ && !goal_.stuck)) break;
            budget -= setting_up;
            abstraction.width = width;
            Closure closure = close(goal_, abstraction, std::min(share, budget), round_.meter);
            budget -= std::min(budget, closure.work * (closure.set ? 3 : 1));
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
    Survey survey(round.code, runner, 4 * budget, round.meter);
    const std::uint64_t quiet = runner.take_leftmost_flip();
    // The settled cells must lie left of the pointer, where the closure keeps them exactly.
    const std::uint64_t deadline = runner.steps() + budget;
    while (runner.pointer() < quiet && runner.steps() < deadline && survey.advance()) continue;
    if (runner.stopped() || runner.pointer() < quiet) return false;

    // An abstraction that strays far beyond where the program goes has lost its way, and is best given up at once.
    const std::uint64_t floor = runner.tape().size() - std::min(runner.tape().size(), 2 * survey.reach() + 32);
    const Frontier frontier = frontier_within(round, std::max(quiet, floor));
    const bool stuck = !frontier.includes_wanted && frontier.cell <= quiet;
    const Goal goal{round.code, runner, survey, floor, std::max(floor, stuck ? quiet : frontier.cell), stuck};
    Attempts attempts(round, goal);
    return std::any_of(kinds.begin(), kinds.end(),
                       [&](const Abstraction& kind) { return attempts.refine(kind, budget); });
}

}  // namespace

bool prove_closed_set(const Round& round) {
    // The simpler provers get a head start, since their proofs say more.
    constexpr std::uint64_t least_effort = 1 << 12;
    if (round.effort < least_effort + 4 * std::uint64_t{round.code.size()}) return false;
    try {
        return seek_closed_set(round, std::min(round.effort / steps_per_transition, greatest_budget));
    } catch (const MemoryLimit&) {
        return false;  // the other provers need far less, and may yet succeed
    }
}

}  // namespace bitloom::boolshit
