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
    explicit Optimiser(Job& job) : job_(job), tuning_(job.tuning), algebra_(job.algebra) {}

    // Returns whether the body ends on a cell that is 0.
    bool simplify(Body& body) {
        Body simpler;
        simpler.reserve(body.size());
        for (Node& node : body) {
            if (std::holds_alternative<Loop>(node.what)) {
                const std::uint32_t command = node.command;
                if (auto ladder = tuning_.ladders ? take_ladder(node, job_) : std::nullopt)
                    simpler.push_back({command, std::move(*ladder)});
                if (auto effect = simplify_loop(node)) {
                    node.what = std::move(*effect);
                } else {
                    judge_distance(std::get<Loop>(node.what));
                }
            }
            simpler.push_back(std::move(node));
        }
        body = std::move(simpler);
        return fuse(body, job_);
    }

private:
    static Effect made(Origin origin, Effect effect, const Effect& round) {
        effect.origins = origin | round.origins;
        return effect;
    }

    // Returns an effect to replace the loop, or improves it where it stands.
    std::optional<Effect> simplify_loop(Node& node) {
        Loop& loop = std::get<Loop>(node.what);
        const bool may_vanish = !loop.entered && !job_.profile[loop.block].fenced;
        if (simplify(loop.body) && loop.kind == Loop::Kind::while_set) loop.kind = Loop::Kind::once;
        const Effect* straight = sole_effect(loop.body);
        // A round may write the absolute cell that the next one reads, and no formula shows that.
        const bool opaque = straight != nullptr && reads_absolute(*straight, algebra_);
        if (loop.kind == Loop::Kind::while_set && may_vanish) {
            if (tuning_.sums && straight != nullptr && straight->move == 0 && !opaque) {
                if (auto effect = run_to_end(*straight, job_)) return made(from_sum, std::move(*effect), *straight);
            }
            if (tuning_.guess_once) guess_once(loop);
        }
        loop.footprint = footprint_of(loop.body, job_);
        straight = sole_effect(loop.body);
        if (straight != nullptr && reads_absolute(*straight, algebra_)) return std::nullopt;
        if (loop.kind == Loop::Kind::once) return may_vanish && tuning_.selects ? as_select(node) : std::nullopt;
        if (loop.kind == Loop::Kind::while_set && straight != nullptr && straight->move != 0) {
            if (tuning_.bulk && straight->guards.empty() && std::abs(straight->move) <= Tape::longest_stride)
                loop.bulk = plan_bulk(*straight, job_);
            return std::nullopt;
        }
        return sum_up(loop);
    }

    // A `[…]` that has never come round is taken for a condition.
    void guess_once(Loop& loop) {
        const BlockProfile& profile = job_.profile[loop.block];
        if (profile.most_rounds > 1 || profile.tests < tuning_.enough_tests || !job_.profile.trusts(loop.block)) return;
        const Effect ends{{{0, Algebra::zero}}, {{algebra_.is_zero(algebra_.cell(0)), loop.block}}};
        loop.body.push_back({job_.code.blocks[loop.block].close, ends});
        fuse(loop.body, job_);
        loop.kind = Loop::Kind::once;
    }

    std::optional<Effect> sum_up(Loop& loop) {
        const bool counted = loop.kind == Loop::Kind::counted;
        std::optional<FlatRound> round = flatten_round(loop, job_);
        if (round && round->effect.move == 0 && (counted ? tuning_.counted : tuning_.leaps)) {
            if (auto effect = counted ? close_counted(*round, loop, job_) : close_while(*round, loop))
                return made(from_closed_form, std::move(*effect), round->effect);
            if (loop.shortcut) loop.shortcut->effect = made(from_leap, std::move(loop.shortcut->effect), round->effect);
        }
        if (!loop.shortcut && tuning_.tape_counters && !counted && !loop.footprint.move &&
            (loop.entered || job_.profile[loop.block].most_rounds >= tuning_.rounds_for_tape_counter)) {
            if (auto effect = leap_tape_counter(loop, job_)) loop.shortcut = {std::move(*effect), Shortcut::some};
        }
        if (!loop.shortcut && tuning_.flat_rounds && round && sole_effect(loop.body) == nullptr &&
            cost_of(round->effect, algebra_) <= budget_of(loop.body)) {
            round->effect.origins |= from_flat_round;
            loop.shortcut = {std::move(round->effect), 1};
        }
        return std::nullopt;
    }

    std::optional<Effect> close_while(const FlatRound& round, Loop& loop) {
        const BlockProfile& profile = job_.profile[loop.block];
        std::optional<Leap> found = leap(round, profile, job_);
        if (!found || (!found->ends && profile.most_rounds < tuning_.rounds_for_leap)) return std::nullopt;
        Effect& effect = found->effect;
        if (!found->ends || loop.entered || profile.fenced || !job_.profile.trusts(loop.block) || !round.fits_first) {
            loop.shortcut = {std::move(effect), found->ends ? Shortcut::all : Shortcut::some};
            return std::nullopt;
        }
        effect.require(algebra_.is_zero(effect.value_of(0, algebra_)), loop.block);
        effect.assign(0, Algebra::zero, algebra_);
        return std::move(effect);
    }

    // Without vectors each instruction is so dear that bulk pays about twice as soon, and an unseen scan at once.
    void judge_distance(Loop& loop) const {
        if (loop.kind == Loop::Kind::once || loop.footprint.move.value_or(0) == 0) return;
        const BlockProfile& seen = job_.profile[loop.block];
        const bool vectors = job_.target.vector_bytes > 0;
        const std::size_t passes = 2 + (loop.bulk ? loop.bulk->clear_lanes.size() + 2 * loop.bulk->passes.size() : 0);
        const std::uint64_t enough = passes * tuning_.rounds_per_pass / (vectors ? 1 : 2);
        if (seen.entries == 0 ? !vectors && is_plain_scan(loop) : seen.mean_rounds() >= enough) {
            loop.distance = Distance::far;
        } else if (vectors && seen.entries >= tuning_.near_entries && seen.mean_rounds() < tuning_.near_mean &&
                   seen.most_rounds < tuning_.near_most) {
            loop.distance = Distance::near;
        }
    }

    // How many instructions it is worth to be rid of the loop's test.
    int worth_of_branch(const Loop& loop) const {
        const BlockProfile& profile = job_.profile[loop.block];
        const std::uint64_t rarer = std::min(profile.entries, profile.tests - std::min(profile.entries, profile.tests));
        const bool unpredictable = tuning_.unpredictable_share * rarer > profile.tests || profile.tests == 0;
        return tuning_.branch_overhead + (unpredictable ? 2 * job_.target.branch_cost : job_.target.branch_cost / 2);
    }

    // What a body costs when it runs as it stands.
    int budget_of(const Body& body) {
        int budget = 0;
        for (const Node& node : body) {
            if (const Effect* const effect = std::get_if<Effect>(&node.what)) budget += cost_of(*effect, algebra_);
            if (const Loop* const loop = std::get_if<Loop>(&node.what))
                budget += worth_of_branch(*loop) + budget_of(loop->body) / 2;
        }
        return budget;
    }

    std::optional<Effect> as_select(const Node& node) {
        const Loop& loop = std::get<Loop>(node.what);
        const Effect* const straight = sole_effect(loop.body);
        if (straight == nullptr || straight->move != 0) return std::nullopt;
        auto effect = flatten_branch(node, job_);
        if (!effect || cost_of(*effect, algebra_) > worth_of_branch(loop) + cost_of(*straight, algebra_) / 2)
            return std::nullopt;
        effect->origins |= from_select;
        return effect;
    }

    Job& job_;
    const Tuning& tuning_;
    Algebra& algebra_;
};

}  // namespace

Body optimise(Job& job) {
    Body body = build_tree(job);
    Optimiser(job).simplify(body);
    if (job.tuning.verify) verify_tree(body, job);
    return body;
}

}  // namespace bitloom::bologna
