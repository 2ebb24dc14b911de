// Bologna's for loops. One whose count fits a cell is a while loop on a cell of its own. A longer one is its round
// raised to a power, by squaring.

#include <utility>

#include "languages/bologna/optimiser/optimise.hpp"

namespace bitloom::bologna {
namespace {

// The while loop's cell must be at offset 0, so everything else is seen from this far away.
constexpr Offset counter_distance = 1 << 29;

Effect seen_from(Offset pointer, const Effect& effect, Algebra& algebra) {
    Effect moved{.move = -pointer};
    moved.append(effect, algebra);
    moved.move = effect.move;
    return moved;
}

// The effect of so many rounds, with a guard that they have all been taken.
std::optional<Effect> repeated(const FlatRound& round, Expr rounds, std::uint32_t block, Job& job) {
    Algebra& algebra = job.algebra;
    FlatRound counting{seen_from(counter_distance, round.effect, algebra), round.guesses};
    counting.effect.assign(0, algebra.plus(algebra.cell(0), algebra.mask()), algebra);
    const auto all = leap(counting, {}, job);
    if (!all || !all->ends) return std::nullopt;
    Effect result{{{counter_distance, rounds}}};
    result.append(seen_from(-counter_distance, all->effect, algebra), algebra);
    result.require(algebra.is_zero(result.value_of(counter_distance, algebra)), block);
    result.assign(counter_distance, algebra.cell(counter_distance), algebra);
    return result.is_refuted() ? std::nullopt : std::optional(result);
}

// First one and then the other, if that costs little more than `dearest`.
std::optional<Effect> chained(Effect first, const Effect& second, int dearest, const Job& job) {
    first.append(second, job.algebra);
    return job.can_manage(first) && cost_of(first, job.algebra) <= dearest ? std::optional(first) : std::nullopt;
}

std::optional<Effect> power(const Effect& effect, std::int64_t times, const Job& job) {
    const int dearest = 2 * cost_of(effect, job.algebra) + job.tuning.power_allowance;
    std::optional<Effect> result = Effect{};
    for (std::optional<Effect> square = effect; times > 0 && result; times /= 2) {
        if (!square) return std::nullopt;
        if (times % 2 == 1) result = chained(*result, *square, dearest, job);
        if (times > 1) square = chained(*square, *square, dearest, job);
    }
    return result;
}

}  // namespace

std::optional<Effect> close_counted(const FlatRound& round, Loop& loop, Job& job) {
    constexpr std::int64_t most_in_a_cell = UINT8_MAX;
    const std::int64_t long_stretch = job.tuning.counted_stretch;
    Algebra& algebra = job.algebra;
    const BlockProfile& profile = job.profile[loop.block];
    const auto& [cell, constant] = loop.count;
    if (!loop.entered && !profile.fenced && !(cell && algebra[*cell].reads_absolute)) {
        std::optional<Effect> all = cell ? std::nullopt : power(round.effect, constant, job);
        if (!all && constant <= most_in_a_cell) {
            all = repeated(round, cell ? algebra.gate(loop.test, *cell) : algebra.constant(constant), loop.block, job);
        }
        if (all && (all->guards.empty() || (job.profile.trusts(loop.block) && round.fits_first))) return all;
    }
    if (constant > 2 * long_stretch) {
        if (auto many = power(round.effect, long_stretch, job)) loop.shortcut = {std::move(*many), long_stretch};
    }
    if (constant > most_in_a_cell && !loop.shortcut) {
        if (auto many = repeated(round, algebra.constant(most_in_a_cell), loop.block, job))
            loop.shortcut = {std::move(*many), most_in_a_cell};
    }
    return std::nullopt;
}

}  // namespace bitloom::bologna
