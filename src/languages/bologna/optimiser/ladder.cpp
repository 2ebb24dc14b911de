// A ladder is a loop whose body adds constants, counts its cell down by one, and ends in another such loop. No step can
// run twice, since the loop inside it ends on a 0. So it takes n = min(cell, depth) steps, and what those add is a
// multiple of n, or else can be looked up:
//
//     [->+<[->+<[->+<[…]]]]    →    n = min(c0, 3);  c0 -= n;  c1 += n;  […]

#include <utility>

#include "languages/bologna/optimiser/optimise.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

// What the loop does before the one inside it, if it could be a step.
const Effect* step_of(const Loop& loop, Job& job) {
    if (loop.kind != Loop::Kind::while_set || loop.entered || loop.body.size() != 2 || job.profile[loop.block].fenced)
        return nullptr;
    const Effect* const step = std::get_if<Effect>(&loop.body[0].what);
    const Loop* const inner = std::get_if<Loop>(&loop.body[1].what);
    if (step == nullptr || inner == nullptr || !inner->clears || step->move != 0 || !step->guards.empty())
        return nullptr;
    const auto adds_constant = [&](const Assignment& each) {
        return job.algebra.value(job.algebra.subtract(each.value, job.algebra.cell(each.cell))).has_value();
    };
    return ranges::all_of(step->assignments, adds_constant) ? step : nullptr;
}

// What the first `taken` of the steps add to a cell.
Expr total(const std::vector<const Effect*>& steps, Offset cell, Expr taken, Algebra& algebra) {
    std::vector<std::uint64_t> sums{0};
    bool even = true;
    for (const Effect* const step : steps) {
        sums.push_back((sums.back() + algebra[step->value_of(cell, algebra)].constant) & algebra.mask());
        even = even && step->value_of(cell, algebra) == steps[0]->value_of(cell, algebra);
    }
    return even ? algebra.scale(taken, sums[1]) : algebra.entry(std::move(sums), taken);
}

}  // namespace

std::optional<Effect> take_ladder(Node& node, Job& job) {
    const std::size_t most_steps = std::min<std::size_t>(job.tuning.longest_ladder, UINT8_MAX);  // that fit a cell
    Algebra& algebra = job.algebra;
    std::vector<const Effect*> steps;
    Node* rest = &node;
    while (const Effect* const step = step_of(std::get<Loop>(rest->what), job)) {
        const std::int64_t change = algebra.as_signed(algebra[step->value_of(0, algebra)].constant);
        if ((change != 1 && change != -1) || steps.size() == most_steps) break;
        if (!steps.empty() && step->value_of(0, algebra) != steps[0]->value_of(0, algebra)) break;
        steps.push_back(step);
        rest = &std::get<Loop>(rest->what).body[1];
    }
    if (steps.size() < job.tuning.shortest_ladder) return std::nullopt;

    const Expr to_zero = algebra.scale(algebra.cell(0), -algebra[steps[0]->value_of(0, algebra)].constant);
    const Expr taken = algebra.minimum(to_zero, algebra.constant(steps.size()));
    Effect ladder{.origins = from_ladder};
    for (const Effect* const step : steps) {
        ladder.visits.include(step->visits);
        for (const auto& [cell, value] : step->assignments) {
            if (ladder.assignment_to(cell) == nullptr)
                ladder.assign(cell, algebra.add(algebra.cell(cell), total(steps, cell, taken, algebra)), algebra);
        }
    }
    node = Node(std::move(*rest));
    return ladder;
}

}  // namespace bitloom::bologna
