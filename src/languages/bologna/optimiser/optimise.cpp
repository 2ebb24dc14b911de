// Works from the innermost loops out. A loop that becomes an effect joins the code round it, and may so make the next
// loop out simple enough too.

#include "languages/bologna/optimiser/optimise.hpp"

#include <cstdlib>
#include <utility>

#include "languages/bologna/optimiser/path.hpp"

namespace bitloom::bologna {
namespace {

class Optimiser {
public:
    explicit Optimiser(Job& job) : job_(job), algebra_(job.algebra) {}

    // Returns whether the body ends on a cell that is 0.
    bool simplify(Body& body) {
        Body simpler;
        simpler.reserve(body.size());
        for (Node& node : body) {
            if (std::holds_alternative<Loop>(node.what)) {
                const std::uint32_t command = node.command;
                if (auto ladder = take_ladder(node, job_)) {
                    ++job_.tally.ladders;
                    simpler.push_back({command, std::move(*ladder)});
                }
                if (auto effect = simplify_loop(node)) node.what = std::move(*effect);
            }
            simpler.push_back(std::move(node));
        }
        body = std::move(simpler);
        return fuse(body, job_);
    }

private:
    // Returns an effect to replace the loop, or improves it where it stands.
    std::optional<Effect> simplify_loop(Node& node) {
        Loop& loop = std::get<Loop>(node.what);
        const BlockProfile& profile = job_.profile[loop.block];
        const bool may_vanish = !loop.entered && !profile.fenced;
        if (simplify(loop.body) && loop.kind == Loop::Kind::while_set) loop.kind = Loop::Kind::once;
        const Effect* straight = sole_effect(loop.body);
        const bool opaque = straight != nullptr && reads_absolute(*straight, algebra_);
        if (loop.kind == Loop::Kind::while_set && may_vanish) {
            if (straight != nullptr && straight->move == 0 && !opaque) {
                if (auto effect = run_to_end(*straight, algebra_)) return effect;
            }
            guess_once(loop);
        }
        loop.footprint = footprint_of(loop.body, job_);
        straight = sole_effect(loop.body);
        if (opaque) return std::nullopt;
        if (loop.kind == Loop::Kind::once) return may_vanish ? as_select(node) : std::nullopt;
        if (loop.kind == Loop::Kind::while_set && straight != nullptr && straight->move != 0) {
            plan_sweep(loop, *straight);
            return std::nullopt;
        }
        return sum_up(loop);
    }

    // A `[…]` that has never come round is taken for a condition.
    void guess_once(Loop& loop) {
        constexpr std::uint64_t enough_tests = 4;
        const BlockProfile& profile = job_.profile[loop.block];
        if (profile.most_rounds > 1 || profile.tests < enough_tests || !profile.is_trusted()) return;
        const Effect ends{{{0, Algebra::zero}}, {{algebra_.is_zero(algebra_.cell(0)), loop.block}}};
        loop.body.push_back({job_.code.blocks[loop.block].close, ends});
        fuse(loop.body, job_);
        loop.kind = Loop::Kind::once;
    }

    std::optional<Effect> sum_up(Loop& loop) {
        std::optional<FlatRound> round = flatten_round(loop, job_);
        if (round && round->effect.move == 0) {
            auto effect =
                loop.kind == Loop::Kind::counted ? close_counted(*round, loop, job_) : close_while(*round, loop);
            job_.tally.closed_forms += effect ? 1 : 0;
            job_.tally.leaps += loop.shortcut ? 1 : 0;
            if (effect || loop.shortcut) return effect;
        }
        constexpr std::uint64_t long_count = 32;
        if (loop.kind == Loop::Kind::while_set && !loop.footprint.move &&
            (loop.entered || job_.profile[loop.block].most_rounds >= long_count)) {
            if (auto effect = leap_tape_counter(loop, job_)) {
                ++job_.tally.tape_counters;
                loop.shortcut = {std::move(*effect), Shortcut::some};
                return std::nullopt;
            }
        }
        if (!round || sole_effect(loop.body) != nullptr) return std::nullopt;
        const bool guessed = guess_flags(round->effect, loop, job_);
        if (cost_of(round->effect, algebra_) <= budget_of(loop.body)) {
            ++job_.tally.flat_rounds;
            job_.tally.flag_guesses += guessed ? 1 : 0;
            loop.shortcut = {std::move(round->effect), 1};
        }
        return std::nullopt;
    }

    std::optional<Effect> close_while(const FlatRound& round, Loop& loop) {
        constexpr std::uint64_t worth_some = 8;
        const BlockProfile& profile = job_.profile[loop.block];
        std::optional<Leap> found = leap(round, profile, job_);
        if (!found || (!found->ends && profile.most_rounds < worth_some)) return std::nullopt;
        Effect& effect = found->effect;
        if (!found->ends || loop.entered || profile.fenced || !profile.is_trusted() || !round.fits_first) {
            loop.shortcut = {std::move(effect), found->ends ? Shortcut::all : Shortcut::some};
            return std::nullopt;
        }
        effect.require(algebra_.is_zero(effect.value_of(0, algebra_)), loop.block);
        effect.assign(0, Algebra::zero, algebra_);
        return std::move(effect);
    }

    // How many instructions it is worth to be rid of the loop's test.
    int worth_of_branch(const Loop& loop) const {
        const BlockProfile& profile = job_.profile[loop.block];
        const std::uint64_t rarer = std::min(profile.entries, profile.tests - std::min(profile.entries, profile.tests));
        return 8 * rarer > profile.tests || profile.tests == 0 ? 2 * job_.target.branch_cost
                                                               : job_.target.branch_cost / 2;
    }

    // What a body costs when it runs as it stands.
    int budget_of(const Body& body) {
        int budget = 0;
        for (const Node& node : body) {
            if (const Effect* const effect = std::get_if<Effect>(&node.what)) budget += cost_of(*effect, algebra_);
            if (const Loop* const loop = std::get_if<Loop>(&node.what))
                budget += 2 + worth_of_branch(*loop) + budget_of(loop->body) / 2;
        }
        return budget;
    }

    std::optional<Effect> as_select(const Node& node) {
        const Loop& loop = std::get<Loop>(node.what);
        const Effect* const straight = sole_effect(loop.body);
        if (straight == nullptr || straight->move != 0) return std::nullopt;
        auto effect = flatten_branch(node, job_);
        if (!effect || cost_of(*effect, algebra_) > 2 + worth_of_branch(loop) + cost_of(*straight, algebra_) / 2)
            return std::nullopt;
        ++job_.tally.selects;
        return effect;
    }

    void plan_sweep(Loop& loop, const Effect& round) {
        if (!round.guards.empty() || std::abs(round.move) > Tape::longest_stride) return;
        loop.bulk = plan_bulk(round, job_);
        if (loop.bulk && !loop.bulk->is_scan())
            ++(loop.bulk->travellers.empty() ? job_.tally.sweeps : job_.tally.travelling);
    }

    Job& job_;
    Algebra& algebra_;
};

}  // namespace

Body optimise(Job& job) {
    Body body = build_tree(job);
    Optimiser(job).simplify(body);
    return body;
}

}  // namespace bitloom::bologna
