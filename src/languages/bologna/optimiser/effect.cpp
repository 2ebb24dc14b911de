#include "languages/bologna/optimiser/effect.hpp"

#include <cassert>
#include <cstdlib>

#include "languages/bologna/code.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

Expr substituted(Expr expr, const Effect& before, Algebra::Walk walk, Algebra& algebra) {
    return algebra.rewrite(expr, walk, [&](Expr old, Expr rebuilt) {
        return algebra[old].kind == Formula::Kind::cell ? before.value_of(before.move + algebra[old].index, algebra)
                                                        : rebuilt;
    });
}

std::vector<Offset> cells_in(const auto& for_each_expr, Algebra& algebra) {
    std::vector<Offset> cells;
    const Algebra::Walk walk = algebra.walk();
    for_each_expr([&](Expr expr) {
        algebra.for_each_part(expr, walk, [&](const Formula& part) {
            if (part.kind == Formula::Kind::cell) cells.push_back(part.index);
        });
    });
    ranges::sort(cells);
    return cells;
}

}  // namespace

std::string names_of(unsigned origins) {
    std::string names;
    for (const char* const name : {"ladder", "sum", "select", "closed form", "leap", "tape counter", "flat round"}) {
        if (origins % 2 == 1) names.append(names.empty() ? "" : ", ").append(name);
        origins /= 2;
    }
    return names;
}

const Assignment* Effect::assignment_to(Offset cell) const {
    const auto found = ranges::lower_bound(assignments, cell, &Assignment::cell);
    return found != assignments.end() && found->cell == cell ? &*found : nullptr;
}

Expr Effect::value_of(Offset cell, Algebra& algebra) const {
    const Assignment* const assignment = assignment_to(cell);
    return assignment != nullptr ? assignment->value : algebra.cell(cell);
}

void Effect::assign(Offset cell, Expr value, Algebra& algebra) {
    auto place = ranges::lower_bound(assignments, cell, &Assignment::cell);
    if (place == assignments.end() || place->cell != cell) place = assignments.insert(place, {cell, value});
    place->value = value;
    if (algebra[value].kind == Formula::Kind::cell && algebra[value].index == cell) assignments.erase(place);
}

void Effect::require(Expr condition, std::uint32_t block) {
    if (condition == Algebra::one) return;
    const auto same = ranges::find(guards, condition, &Guard::holds);
    if (same == guards.end()) return guards.push_back({condition, block});
    // It may keep a fault away on one path, and be a guess on another.
    if (same->block == Block::none) same->block = block;
}

Expr Effect::after(Expr expr, Algebra& algebra) const { return substituted(expr, *this, algebra.walk(), algebra); }

void Effect::append(const Effect& next, Algebra& algebra) {
    const Algebra::Walk walk = algebra.walk();
    for (const auto& [holds, block] : next.guards) require(substituted(holds, *this, walk, algebra), block);
    std::vector<Assignment> updates = next.assignments;
    for (Assignment& update : updates) update.value = substituted(update.value, *this, walk, algebra);
    for (const auto& [cell, value] : updates) assign(move + cell, value, algebra);
    visits.include(next.visits.moved(move));
    move += next.move;
    origins |= next.origins;
}

void Effect::omit(const std::vector<Assignment>& known) {
    std::erase_if(assignments, [&](const Assignment& each) { return ranges::contains(known, each); });
}

bool Effect::is_refuted() const { return ranges::contains(guards, Algebra::zero, &Guard::holds); }

Effect choose(Expr condition, const Effect& if_so, const Effect& otherwise, Algebra& algebra) {
    Effect either{.move = if_so.move, .visits = if_so.visits, .origins = if_so.origins | otherwise.origins};
    assert(if_so.move == otherwise.move);
    either.visits.include(otherwise.visits);
    for (const Effect* side : {&if_so, &otherwise}) {
        const Effect& other = side == &if_so ? otherwise : if_so;
        for (const auto& [cell, value] : side->assignments) {
            if (side == &otherwise && other.assignment_to(cell) != nullptr) continue;
            either.assign(cell,
                          algebra.select(condition, if_so.value_of(cell, algebra), otherwise.value_of(cell, algebra)),
                          algebra);
        }
        const Expr taken = side == &if_so ? condition : algebra.inverse(condition);
        for (const auto& [holds, block] : side->guards) {
            const bool shared = ranges::contains(other.guards, holds, &Guard::holds);
            either.require(shared ? holds : algebra.select(taken, holds, Algebra::one), block);
        }
    }
    return either;
}

std::vector<Offset> cells_read(Expr expr, Algebra& algebra) {
    return cells_in([&](const auto& visit) { visit(expr); }, algebra);
}

std::vector<Offset> cells_read(const Effect& effect, Algebra& algebra) {
    return cells_in([&](const auto& visit) { effect.for_each_expr(visit); }, algebra);
}

bool reads_absolute(const Effect& effect, const Algebra& algebra) {
    bool reads = false;
    effect.for_each_expr([&](Expr expr) { reads = reads || algebra[expr].reads_absolute; });
    return reads;
}

bool depends_on(Expr expr, const Effect& effect, Algebra& algebra) {
    bool depends = false;
    algebra.for_each_part(expr, algebra.walk(), [&](const Formula& part) {
        depends = depends || (part.kind == Formula::Kind::cell && effect.assignment_to(part.index) != nullptr);
    });
    return depends;
}

int cost_of(const Effect& effect, Algebra& algebra) {
    auto cost = static_cast<int>(effect.assignments.size() + effect.guards.size());
    const Algebra::Walk walk = algebra.walk();
    effect.for_each_expr([&](Expr expr) {
        algebra.for_each_part(expr, walk, [&](const Formula& part) {
            switch (part.kind) {
                case Formula::Kind::sum:
                    cost += static_cast<int>(part.terms.size()) - (part.constant == 0 && part.terms.size() > 1 ? 1 : 0);
                    break;
                case Formula::Kind::cell: break;
                case Formula::Kind::quotient:
                case Formula::Kind::remainder: cost += 4; break;
                default: ++cost;
            }
        });
    });
    return cost;
}

bool fits(const Formula& formula, const EffectSize& size) {
    return formula.terms.size() <= size.terms && formula.depth <= size.depth;
}

bool is_manageable(const Effect& effect, const Algebra& algebra, const Tuning& tuning, std::size_t spare_assignments) {
    constexpr Offset farthest = 1 << 24;  // so that a few of them together fit an Offset
    bool small = effect.assignments.size() <= tuning.largest.assignments + spare_assignments &&
                 effect.guards.size() <= tuning.most_guards && std::abs(effect.move) <= farthest;
    effect.for_each_expr([&](Expr expr) { small = small && fits(algebra[expr], tuning.largest); });
    return small;
}

}  // namespace bitloom::bologna
