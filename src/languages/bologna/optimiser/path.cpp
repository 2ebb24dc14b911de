// If a path adds the same to a cell each time, then the rounds until a test of that cell flips are a subtraction or a
// division away. The path lasts for the least of those:
//
//     if c0 != 0 and c1 != 1:  c0 -= 1; c1 -= 1; c2 += 1     →     n = min(c0, c1 - 1);  c0 -= n; c1 -= n; c2 += n

#include "languages/bologna/optimiser/path.hpp"

#include <utility>

#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

// Each step of Newton's method doubles the number of correct bits.
std::uint64_t inverse_of_odd(std::uint64_t odd) {
    std::uint64_t inverse = odd;
    for (int i = 0; i < 5; ++i) inverse *= 2 - odd * inverse;
    return inverse;
}

// The condition `floor < x`, or `floor <= x`.
struct Bound {
    Expr x;
    Expr floor;
    bool strict;
};

class Accelerator {
public:
    Accelerator(Path path, Algebra& algebra)
        : conditions_(std::move(path.conditions)), round_(std::move(path.effect)), algebra_(algebra) {}

    std::optional<Run> run() {
        while (settle_a_cell()) {
        }
        const auto rounds = count_rounds();
        if (!rounds) return std::nullopt;
        Run all{*rounds, {.visits = round_.visits}};
        for (const auto& [cell, value] : round_.assignments) {
            const auto last = value_after(cell, value, *rounds);
            if (!last) return std::nullopt;
            all.effect.assign(cell, *last, algebra_);
        }
        return all;
    }

private:
    bool changes(Expr expr) { return depends_on(expr, round_, algebra_); }

    // What a round adds to the expression, if that is always the same.
    std::optional<Expr> step_of(Expr expr) {
        const Expr step = algebra_.subtract(round_.after(expr, algebra_), expr);
        return changes(step) ? std::nullopt : std::optional(step);
    }

    // A cell that each round sets to the same value, and also reads, is required to have that value already.
    bool settle_a_cell() {
        std::vector<Offset> read = cells_read(round_, algebra_);
        for (const Expr condition : conditions_) {
            for (const Offset cell : cells_read(condition, algebra_)) read.push_back(cell);
        }
        const auto found = ranges::find_if(round_.assignments, [&](const Assignment& each) {
            return ranges::contains(read, each.cell) && !changes(each.value);
        });
        if (found == round_.assignments.end()) return false;
        const Assignment settled = *found;
        Effect steady{{settled}};
        for (Expr& condition : conditions_) condition = steady.after(condition, algebra_);
        conditions_.push_back(algebra_.is_zero(algebra_.subtract(algebra_.cell(settled.cell), settled.value)));
        steady.append(round_, algebra_);
        steady.omit({settled});
        round_ = std::move(steady);
        return true;
    }

    bool falls(Expr step) const {
        const Formula& formula = algebra_[step];
        return algebra_.as_signed(formula.terms.empty() ? formula.constant : formula.terms[0].coefficient) < 0;
    }

    // A condition on something that changes, as a bound that this is heading for. Inverting all bits reverses the
    // order.
    std::optional<Bound> as_bound(Expr condition) {
        const auto literal = algebra_.literal(condition);
        if (!literal) return std::nullopt;
        const auto [atom, holds] = *literal;
        const Formula& test = algebra_[atom];
        if (test.kind == Formula::Kind::is_zero) {
            const auto step = holds ? std::nullopt : step_of(test.a);
            if (!step) return std::nullopt;
            return Bound{falls(*step) ? test.a : algebra_.negate(test.a), Algebra::zero, true};
        }
        const auto inverted = [&](Expr expr) { return algebra_.subtract(algebra_.constant(algebra_.mask()), expr); };
        Bound bound = holds ? Bound{test.b, test.a, true} : Bound{test.a, test.b, false};
        if (changes(bound.floor)) bound = {inverted(bound.floor), inverted(bound.x), bound.strict};
        const auto step = changes(bound.floor) ? std::nullopt : step_of(bound.x);
        if (!step) return std::nullopt;
        // What moves away from its floor is safe until it wraps.
        if (!falls(*step)) {
            at_start_.push_back(condition);
            return Bound{inverted(bound.x), Algebra::zero, false};
        }
        return bound;
    }

    // Makes one bound of two where it can, as of `y <= x` and `x - y != 0`. That spares a division, and loses no round.
    bool absorbs(Bound& bound, const Bound& other) {
        if (other.floor != Algebra::zero || !other.strict) return false;
        if (other.x == bound.x && (bound.strict || algebra_[bound.floor].least > 0)) return true;
        Expr floor = bound.floor;
        if (bound.strict && algebra_[floor].most == algebra_.mask()) return false;
        if (bound.strict) floor = algebra_.plus(floor, 1);
        if (other.x != algebra_.subtract(bound.x, floor)) return false;
        bound = {bound.x, floor, true};
        return true;
    }

    void tighten(std::vector<Bound>& bounds) {
        for (std::size_t kept = 0; kept < bounds.size(); ++kept) {
            for (std::size_t other = 0; other < bounds.size(); ++other) {
                if (other == kept || !absorbs(bounds[kept], bounds[other])) continue;
                bounds.erase(bounds.begin() + static_cast<std::ptrdiff_t>(other));
                return tighten(bounds);
            }
        }
    }

    // `alone` says that nothing else ends the path.
    Expr rounds_within(const Bound& bound, bool alone) {
        const auto& [x, floor, strict] = bound;
        const Expr step = algebra_.negate(*step_of(x));
        const Expr least = strict ? algebra_.plus(floor, 1) : floor;
        // An odd step comes to 0 from anywhere, if need be by wrapping.
        if (const auto number = algebra_.value(step);
            number && *number % 2 == 1 && floor == Algebra::zero && strict && (alone || *number == 1)) {
            return algebra_.scale(x, inverse_of_odd(*number));
        }
        // From a floor of 0 that is one round short, since the full count might not fit a cell.
        if (least == step || (floor == Algebra::zero && !strict)) return algebra_.quotient(x, step);
        const Expr holds = strict ? algebra_.below(floor, x) : algebra_.inverse(algebra_.below(x, floor));
        return algebra_.gate(holds, algebra_.plus(algebra_.quotient(algebra_.subtract(x, least), step), 1));
    }

    std::optional<Expr> count_rounds() {
        std::vector<Bound> bounds;
        for (const Expr condition : conditions_) {
            if (!changes(condition) || round_.after(condition, algebra_) == condition) {
                at_start_.push_back(condition);
            } else if (const auto bound = as_bound(condition)) {
                bounds.push_back(*bound);
            } else {
                return std::nullopt;
            }
        }
        if (bounds.empty()) return std::nullopt;
        const bool alone = bounds.size() == 1;
        tighten(bounds);
        Expr rounds = rounds_within(bounds[0], alone);
        for (const Bound& bound : std::span(bounds).subspan(1))
            rounds = algebra_.minimum(rounds_within(bound, false), rounds);
        for (const Expr condition : at_start_) rounds = algebra_.gate(condition, rounds);
        return rounds;
    }

    // 0 + 1 + … + (n - 1), with the halving done before any product can wrap.
    Expr triangle(Expr n) {
        const Expr two = algebra_.constant(2);
        return algebra_.product(algebra_.quotient(n, two),
                                algebra_.add(algebra_.plus(n, algebra_.mask()), algebra_.remainder(n, two)));
    }

    std::optional<Expr> value_after(Offset cell, Expr value, Expr rounds) {
        const Expr old = algebra_.cell(cell);
        const Expr step = algebra_.subtract(value, old);
        if (const auto growth = step_of(step)) {
            const Expr sum = algebra_.add(old, algebra_.product(rounds, step));
            return *growth == Algebra::zero ? sum : algebra_.add(sum, algebra_.product(triangle(rounds), *growth));
        }
        // Otherwise the last round must decide it.
        const auto drift = step_of(value);
        if (!drift) return std::nullopt;
        const Expr last = algebra_.add(value, algebra_.product(algebra_.plus(rounds, algebra_.mask()), *drift));
        return algebra_.select(algebra_.is_zero(rounds), old, last);
    }

    std::vector<Expr> conditions_;
    Effect round_;
    Algebra& algebra_;
    std::vector<Expr> at_start_;  // the conditions that need only hold in the first round
};

}  // namespace

std::optional<Run> accelerate(Path path, Algebra& algebra) { return Accelerator(std::move(path), algebra).run(); }

std::optional<Effect> run_to_end(const Effect& round, const Job& job) {
    Algebra& algebra = job.algebra;
    Path path{{algebra.is_set(algebra.cell(0))}, {round.assignments, {}, 0, round.visits}};
    for (const Guard& guard : round.guards) {
        if (guard.holds != path.conditions[0]) return std::nullopt;
    }
    auto run = accelerate(std::move(path), algebra);
    const bool ends = run && run->effect.value_of(0, algebra) == Algebra::zero && job.can_manage(run->effect);
    return ends ? std::optional(std::move(run->effect)) : std::nullopt;
}

}  // namespace bitloom::bologna
