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
#include <cassert>
#include <set>
#include <utility>

#include "languages/bologna/optimiser/optimise.hpp"
#include "languages/bologna/optimiser/path.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

// The values of the cells that a loop reads, in their order.
using Sample = std::vector<std::uint64_t>;

// What a cell is in samples. Those that have only been seen as flags, or always as 0 or as 1 on entry, are that.
enum class Role : std::uint8_t { zero, one, flag, number };

Role role_of(Offset cell, const BlockProfile& profile) {
    const auto watched = ranges::find(profile.cells, cell, &CellProfile::cell);
    if (watched == profile.cells.end()) return Role::number;
    const bool is_flag = watched->is_flag && watched->later.seen();
    if (cell == 0) return is_flag ? Role::one : Role::number;
    if (watched->first.value().value_or(2) <= 1) return watched->first.value() == 1 ? Role::one : Role::zero;
    return is_flag ? Role::flag : Role::number;
}

// A path taken once if it can be, or for as long as it can be.
struct Phase {
    std::size_t path;
    bool repeats;

    auto operator<=>(const Phase&) const = default;  // NOLINT(modernize-use-nullptr): the 0 is the compiler's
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
        : job_(job), algebra_(job.algebra), round_(round.effect) {
        assert(round_.move == 0 && round_.guards.size() >= round.guesses.size());
        round_.guards.erase(round_.guards.begin(), round_.guards.begin() + std::ssize(round.guesses));
        round_.require(algebra_.is_set(algebra_.cell(0)), Block::none);
        cells_ = cells_read(round_, algebra_);
        for (const Offset cell : cells_) roles_.push_back(role_of(cell, profile));
    }

    std::vector<std::int64_t> key() const {
        std::vector<std::int64_t> numbers{round_.visits.lowest, round_.visits.highest, std::ssize(round_.assignments),
                                          std::ssize(roles_)};
        for (const Assignment& assignment : round_.assignments) numbers.push_back(assignment.cell);
        for (const Role role : roles_) numbers.push_back(static_cast<std::int64_t>(role));
        round_.for_each_expr([&](Expr expr) { numbers.push_back(static_cast<std::int64_t>(expr)); });
        return numbers;
    }

    std::optional<Leap> find() {
        if (auto effect = run_to_end(round_, job_)) return Leap{std::move(*effect), true};
        Phases phases;
        for (std::size_t known = SIZE_MAX; std::exchange(known, cycles_.size()) != cycles_.size();)
            phases = try_samples();
        if (auto effect = compose(phases)) return Leap{std::move(*effect), true};
        // Otherwise it may still pay to take the likeliest path for as long as that lasts, as when carrying between
        // bytes.
        const auto best = std::max_element(paths_.begin(), paths_.end(),
                                           [](const KnownPath& a, const KnownPath& b) { return a.rounds < b.rounds; });
        auto effect = best != paths_.end() && best->rounds > 0
                          ? compose({{static_cast<std::size_t>(best - paths_.begin()), true}})
                          : std::nullopt;
        return effect ? std::optional(Leap{std::move(*effect), false}) : std::nullopt;
    }

private:
    struct KnownPath {
        Path path;
        std::optional<Run> run;
        std::uint64_t rounds = 0;  // that runs of it have saved in the samples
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

    // Of any size, though the loop's own cell is mostly large.
    std::uint64_t draw_number(Offset cell) {
        constexpr std::array<std::uint64_t, 8> ends{2, 4, 8, 8, 24, 24, 100, 250};
        const std::uint64_t end = ends[random() % ends.size()];
        const std::uint64_t number = random() % end;
        if (cell != 0) return number;
        const std::uint64_t count = random() % 3 == 0 ? number + 1 : 100 + random() % 150;
        return (counts_up_ ? -count : count) & algebra_.mask();
    }

    Sample draw() {
        Sample sample;
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            const Role role = roles_[i];
            sample.push_back(role == Role::number
                                 ? draw_number(cells_[i])
                                 : (role == Role::flag ? random() % 2 : static_cast<std::uint64_t>(role)));
        }
        return sample;
    }

    // The number of the cells that are read, if this is none of them.
    std::size_t index_of(Offset cell) const {
        return static_cast<std::size_t>(ranges::find(cells_, cell) - cells_.begin());
    }

    std::uint64_t evaluate(Expr expr, Algebra::Walk walk, const Sample& sample) {
        return algebra_.evaluate(
            expr, walk, [&](Offset cell) { return index_of(cell) < sample.size() ? sample[index_of(cell)] : 0; });
    }

    Sample after(const Effect& effect, const Sample& sample) {
        const Algebra::Walk walk = algebra_.walk();
        Sample result = sample;
        for (const auto& [cell, value] : effect.assignments) {
            if (index_of(cell) < sample.size()) result[index_of(cell)] = evaluate(value, walk, sample);
        }
        return result;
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
            auto path = rounds_.size() < tuning_.most_paths ? path_through(round_, sample) : std::nullopt;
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
        while (sample[index_of(0)] != 0 && trace.phases.size() < tuning_.longest_trace) {
            job_.meter.spend(1024);
            const auto phase = next_phase(sample);
            if (!phase) return std::nullopt;
            trace.phases.push_back(*phase);
            KnownPath& path = paths_[phase->path];
            if (phase->repeats)
                path.rounds +=
                    std::min<std::uint64_t>(evaluate(path.run->rounds, algebra_.walk(), sample) - 1, UINT8_MAX);
            trace.before.push_back(std::move(sample));
            sample = after(effect_of(*phase), trace.before.back());
        }
        trace.ended = sample[index_of(0)] == 0;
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
                auto path = job_.can_manage(all) ? path_through(all, trace.before[first + period]) : std::nullopt;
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
        const std::size_t most_phases = tuning_.most_phases;
        std::set<std::pair<std::size_t, Phases>> found;  // the longest first
        for (int i = 0, slow = 0, alike = 0; i < tuning_.most_samples && alike < tuning_.enough_alike; ++i) {
            const auto trace = follow(draw());
            if (!trace) continue;
            if (tuning_.cycles && cycles_.size() < tuning_.most_cycles && learn_cycle(*trace)) return {};
            if (trace->ended && trace->phases.size() <= most_phases) {
                alike = found.emplace(most_phases - trace->phases.size(), trace->phases).second ? 0 : alike + 1;
            } else if (++slow > tuning_.most_slow + i / 4) {
                return {};
            }
        }
        Phases all;
        for (const auto& [shortness, phases] : found) {
            if (Phases more = interleaved(all, phases); more.size() <= most_phases) all = std::move(more);
        }
        return all;
    }

    std::optional<Effect> compose(const Phases& phases) {
        if (!ranges::contains(phases, true, &Phase::repeats)) return std::nullopt;
        Effect all;
        for (const Phase phase : phases) {
            Expr taken = Algebra::one;
            if (!phase.repeats) {
                for (const Expr condition : paths_[phase.path].path.conditions) taken = algebra_.gate(condition, taken);
            }
            all.append(choose(taken, effect_of(phase), {}, algebra_), algebra_);
            if (!job_.can_manage(all)) return std::nullopt;
        }
        return cost_of(all, algebra_) <= tuning_.dearest_leap ? std::optional(all) : std::nullopt;
    }

    Job& job_;
    const Tuning& tuning_ = job_.tuning;
    Algebra& algebra_;
    Effect round_;  // with the loop's own test among its guards
    std::vector<Offset> cells_;
    std::vector<Role> roles_;  // of those
    bool counts_up_ = algebra_.as_signed(algebra_[round_.value_of(0, algebra_)].constant) > 0;
    std::vector<KnownPath> paths_;
    std::vector<std::size_t> rounds_;  // the paths that are one round
    std::vector<std::size_t> cycles_;  // and those that are several
    std::uint64_t seed_ = tuning_.sample_seed;
};

}  // namespace

std::optional<Leap> leap(const FlatRound& round, const BlockProfile& profile, Job& job) {
    LeapFinder finder(round, profile, job);
    std::vector<std::int64_t> key = finder.key();
    auto known = job.workshop.leaps.find(key);
    if (known == job.workshop.leaps.end()) known = job.workshop.leaps.emplace(std::move(key), finder.find()).first;
    std::optional<Leap> found = known->second;
    const auto guards = round.effect.guards.begin();
    if (found) found->effect.guards.assign(guards, guards + std::ssize(round.guesses));
    return found;
}

}  // namespace bitloom::bologna
