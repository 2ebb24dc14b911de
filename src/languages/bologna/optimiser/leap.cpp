// Finds a closed form for a loop that counts with branches, by trying it on samples.
//
// A sample decides every branch, which leaves a path, and a path that repeats is taken in one step (path.hpp). Division
// has two: A counts both the dividend and the divisor down, and B puts the divisor back. A sample goes
//
//     A* B A* B A* B …
//
// so `A* B` is a cycle. As a path of its own, C, that subtracts the divisor, and it repeats too. Now every sample goes
//
//     C* A*
//
// and those two effects are the quotient and the remainder. Each phase is right whatever the cells hold, since it does
// nothing unless its own conditions are met. So samples can only fail to find a form, or find one that stops early.

#include <array>
#include <map>
#include <set>
#include <utility>

#include "languages/bologna/optimiser/optimise.hpp"
#include "languages/bologna/optimiser/path.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

// The values of the cells that a loop uses.
using Sample = std::map<Offset, std::uint64_t>;

// A path taken once if it can be, or for as long as it can be.
struct Phase {
    std::size_t path;
    bool repeats;

    auto operator<=>(const Phase&) const = default;
};
using Phases = std::vector<Phase>;

// The shortest list that has both in it, in their order.
Phases interleaved(const Phases& a, const Phases& b) {
    std::vector<std::vector<std::size_t>> common(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    for (std::size_t i = a.size(); i-- > 0;) {
        for (std::size_t j = b.size(); j-- > 0;) {
            common[i][j] = a[i] == b[j] ? common[i + 1][j + 1] + 1 : std::max(common[i + 1][j], common[i][j + 1]);
        }
    }
    Phases both;
    for (std::size_t i = 0, j = 0; i < a.size() || j < b.size();) {
        const bool shared = i < a.size() && j < b.size() && a[i] == b[j];
        const bool from_a = shared || j == b.size() || (i < a.size() && common[i + 1][j] >= common[i][j + 1]);
        both.push_back(from_a ? a[i++] : b[j]);
        j += shared || !from_a ? 1 : 0;
    }
    return both;
}

class LeapFinder {
public:
    LeapFinder(const FlatRound& round, const BlockProfile& profile, Job& job)
        : job_(job), algebra_(job.algebra), profile_(profile), round_(round.effect) {
        round_.guards.erase(round_.guards.begin(), round_.guards.begin() + std::ssize(round.guesses));
        round_.require(algebra_.is_set(algebra_.cell(0)), Block::none);
        cells_ = cells_read(round_, algebra_);
    }

    std::optional<Effect> find() {
        if (auto effect = run_to_end(round_, algebra_)) return effect;
        while (true) {
            const std::size_t known = cycles_.size();
            const Phases phases = try_samples();
            if (cycles_.size() == known) return compose(phases);
        }
    }

private:
    static constexpr std::size_t longest_trace = 20;
    static constexpr std::size_t most_cycles = 3;

    struct KnownPath {
        Path path;
        std::optional<Run> run;
    };

    struct Trace {
        Phases phases;
        std::vector<Sample> before;  // each of them
        bool ended = false;
    };

    std::uint64_t random() {
        seed_ = seed_ * 6364136223846793005 + 1442695040888963407;
        return seed_ >> 32U;
    }

    // Cells that have only been seen as flags, or always as 0 or as 1 on entry, are that. The rest are of all sizes.
    Sample draw() {
        Sample sample;
        for (const Offset cell : cells_) {
            const auto watched = ranges::find(profile_.cells, cell, &CellProfile::cell);
            const bool known = watched != profile_.cells.end();
            constexpr std::array<std::uint64_t, 8> ranges{2, 4, 8, 8, 24, 24, 100, 250};
            std::uint64_t value = random() % ranges[random() % ranges.size()];
            if (cell == 0) value = random() % 3 == 0 ? value + 1 : 100 + random() % 150;
            if (cell == 0 && counts_up_) value = -value;
            if (known && watched->is_flag && watched->later.seen()) value = cell == 0 ? 1 : value % 2;
            if (known && watched->first.value().value_or(2) <= 1 && (cell != 0 || watched->is_flag))
                value = *watched->first.value();
            sample[cell] = value & algebra_.mask();
        }
        return sample;
    }

    std::uint64_t evaluate(Expr expr, Algebra::Walk walk, const Sample& sample) {
        return algebra_.evaluate(expr, walk, [&](Offset cell) { return sample.contains(cell) ? sample.at(cell) : 0; });
    }

    void apply(const Effect& effect, Sample& sample) {
        const Algebra::Walk walk = algebra_.walk();
        Sample after = sample;
        for (const auto& [cell, value] : effect.assignments) after[cell] = evaluate(value, walk, sample);
        sample = std::move(after);
    }

    // The path that a sample takes through an effect. Nothing if that breaks a guard.
    std::optional<Path> path_through(const Effect& effect, const Sample& sample) {
        const Algebra::Walk evaluating = algebra_.walk();
        const Algebra::Walk rewriting = algebra_.walk();
        Path path{{}, {.visits = effect.visits}};
        const auto meet = [&](Expr condition) {
            if (condition != Algebra::one && !ranges::contains(path.conditions, condition))
                path.conditions.push_back(condition);
        };
        // A condition that no round changes need not be decided.
        const auto decide = [&](Expr old, Expr condition) {
            if (!algebra_[old].is_condition() || !depends_on(condition, round_, algebra_)) return condition;
            const bool holds = evaluate(condition, evaluating, sample) != 0;
            meet(holds ? condition : algebra_.inverse(condition));
            return holds ? Algebra::one : Algebra::zero;
        };
        for (const Guard& guard : effect.guards) {
            if (evaluate(guard.holds, evaluating, sample) == 0) return std::nullopt;
            meet(algebra_.rewrite(guard.holds, rewriting, decide));
        }
        for (const auto& [cell, value] : effect.assignments)
            path.effect.assign(cell, algebra_.rewrite(value, rewriting, decide), algebra_);
        return path;
    }

    std::size_t learn(Path path) {
        auto run = accelerate(path, algebra_);
        paths_.push_back({std::move(path), std::move(run)});
        return paths_.size() - 1;
    }

    std::optional<Phase> next_phase(const Sample& sample) {
        const Algebra::Walk walk = algebra_.walk();
        const auto repeats = [&](std::size_t path) {
            return paths_[path].run && evaluate(paths_[path].run->rounds, walk, sample) != 0;
        };
        for (auto cycle = cycles_.rbegin(); cycle != cycles_.rend(); ++cycle) {
            if (repeats(*cycle)) return Phase{*cycle, true};
        }
        const auto is_taken = [&](std::size_t path) {
            return ranges::all_of(paths_[path].path.conditions,
                                  [&](Expr each) { return evaluate(each, walk, sample) != 0; });
        };
        auto taken = ranges::find_if(rounds_, is_taken);
        if (taken == rounds_.end()) {
            constexpr std::size_t most_paths = 24;
            auto path = rounds_.size() < most_paths ? path_through(round_, sample) : std::nullopt;
            if (!path) return std::nullopt;
            taken = rounds_.insert(rounds_.end(), learn(std::move(*path)));
        }
        return Phase{*taken, repeats(*taken)};
    }

    const Effect& effect_of(Phase phase) const {
        return phase.repeats ? paths_[phase.path].run->effect : paths_[phase.path].path.effect;
    }

    // Nothing if the sample breaks a guard.
    std::optional<Trace> follow(Sample sample) {
        Trace trace;
        while (sample.at(0) != 0 && trace.phases.size() < longest_trace) {
            job_.meter.spend(1024);
            const auto phase = next_phase(sample);
            if (!phase) return std::nullopt;
            trace.phases.push_back(*phase);
            trace.before.push_back(sample);
            apply(effect_of(*phase), sample);
        }
        trace.ended = sample.at(0) == 0;
        return trace;
    }

    // Looks for phases that come thrice in a row, and makes them a path, if that repeats.
    bool learn_cycle(const Trace& trace) {
        const Phases& phases = trace.phases;
        for (std::size_t period = 2; 3 * period <= phases.size(); ++period) {
            for (std::size_t first = 0; first + 3 * period <= phases.size(); ++first) {
                const auto cycle = std::span(phases).subspan(first, 3 * period);
                if (!std::equal(cycle.begin() + static_cast<std::ptrdiff_t>(period), cycle.end(), cycle.begin()))
                    continue;
                Effect all;
                for (const Phase phase : cycle.first(period)) {
                    Effect part = effect_of(phase);
                    if (!phase.repeats) {
                        for (const Expr condition : paths_[phase.path].path.conditions)
                            part.require(condition, Block::none);
                    }
                    all.append(part, algebra_);
                }
                auto path =
                    is_manageable(all, algebra_) ? path_through(all, trace.before[first + period]) : std::nullopt;
                if (!path) return false;
                const std::size_t learnt = learn(std::move(*path));
                const std::optional<Run>& run = paths_[learnt].run;
                if (!run || evaluate(run->rounds, algebra_.walk(), trace.before[first + period]) == 0) return false;
                cycles_.push_back(learnt);
                return true;
            }
        }
        return false;
    }

    // The phases that serve most samples. It stops short if it learns a cycle.
    Phases try_samples() {
        constexpr int samples = 32;
        constexpr int patience = 4;
        constexpr std::size_t most_phases = 6;
        std::set<std::pair<std::size_t, Phases>> found;  // the longest first
        int lead = 0;                                    // of the samples that end soon over those that do not
        for (int i = 0; i < samples && lead > -patience; ++i) {
            const auto trace = follow(draw());
            if (!trace) continue;
            if (cycles_.size() < most_cycles && learn_cycle(*trace)) return {};
            const bool soon = trace->ended && trace->phases.size() <= most_phases;
            lead += soon ? 1 : -1;
            if (soon) found.emplace(most_phases - trace->phases.size(), trace->phases);
        }
        if (lead <= -patience) return {};
        Phases all;
        for (const auto& [shortness, phases] : found) {
            if (Phases more = interleaved(all, phases); more.size() <= most_phases) all = std::move(more);
        }
        return all;
    }

    std::optional<Effect> compose(const Phases& phases) {
        constexpr int dearest = 200;
        if (!ranges::contains(phases, true, &Phase::repeats)) return std::nullopt;
        Effect all;
        for (const Phase phase : phases) {
            Expr taken = Algebra::one;
            if (!phase.repeats) {
                for (const Expr condition : paths_[phase.path].path.conditions) taken = algebra_.gate(condition, taken);
            }
            all.append(choose(taken, effect_of(phase), {}, algebra_), algebra_);
            if (!is_manageable(all, algebra_)) return std::nullopt;
        }
        return cost_of(all, algebra_) <= dearest ? std::optional(all) : std::nullopt;
    }

    Job& job_;
    Algebra& algebra_;
    const BlockProfile& profile_;
    Effect round_;  // with the loop's own test among its guards
    std::vector<Offset> cells_;
    bool counts_up_ = algebra_.as_signed(algebra_[round_.value_of(0, algebra_)].constant) > 0;
    std::vector<KnownPath> paths_;
    std::vector<std::size_t> rounds_;  // the paths that are one round
    std::vector<std::size_t> cycles_;  // and those that are several
    std::uint64_t seed_ = 1;
};

}  // namespace

std::optional<Effect> leap(const FlatRound& round, const BlockProfile& profile, Job& job) {
    auto effect = LeapFinder(round, profile, job).find();
    if (effect)
        effect->guards.assign(round.effect.guards.begin(), round.effect.guards.begin() + std::ssize(round.guesses));
    return effect;
}

}  // namespace bitloom::bologna
