// What a stretch of code without loops, input or output does. It is also the symbolic store while one is worked out.

#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "languages/bologna/optimiser/algebra.hpp"

namespace bitloom::bologna {

struct Assignment {
    Offset cell;
    Expr value;

    bool operator==(const Assignment&) const = default;
};

// A condition without which an effect is wrong. It is a guess about this block. Without a block, it fails only where
// the program is sure to fault within the effect, so exported C does not come back from it.
struct Guard {
    Expr holds;
    std::uint32_t block;
};

// Cells that must exist, on a tape with edges.
struct Range {
    Offset lowest = INT32_MAX;
    Offset highest = INT32_MIN;

    bool empty() const { return lowest > highest; }
    bool contains(const Range& other) const {
        return other.empty() || (lowest <= other.lowest && other.highest <= highest);
    }
    Range moved(Offset by) const { return empty() ? *this : Range{lowest + by, highest + by}; }
    void include(const Range& other) { *this = {std::min(lowest, other.lowest), std::max(highest, other.highest)}; }
};

// The transforms that have gone into an effect, as bits. They are for listings, and for counting what has run.
enum Origin : std::uint8_t {
    from_ladder = 1,
    from_sum = 2,
    from_select = 4,
    from_closed_form = 8,
    from_leap = 16,
    from_tape_counter = 32,
    from_flat_round = 64,
};
std::string names_of(unsigned origins);

// Offsets and expressions are all in terms of the pointer and the cells as they are before it.
struct Effect {
    std::vector<Assignment> assignments{};  // in the order of their cells; they happen all at once
    std::vector<Guard> guards{};
    Offset move = 0;
    Range visits{};
    unsigned origins = 0;

    const Assignment* assignment_to(Offset cell) const;
    Expr value_of(Offset cell, Algebra& algebra) const;
    void assign(Offset cell, Expr value, Algebra& algebra);
    void require(Expr condition, std::uint32_t block);

    // What an expression that is read after the effect comes to.
    Expr after(Expr expr, Algebra& algebra) const;
    // Extends the effect by one that follows it. If that one reads an absolute cell, this one must change no cell.
    void append(const Effect& next, Algebra& algebra);
    // Drops the assignments that store what these say is there already.
    void omit(const std::vector<Assignment>& known);

    bool is_empty() const { return assignments.empty() && guards.empty() && move == 0 && visits.empty(); }
    // Whether it can never be right.
    bool is_refuted() const;

    void for_each_expr(const auto& visit) const {
        for (const Assignment& assignment : assignments) visit(assignment.value);
        for (const Guard& guard : guards) visit(guard.holds);
    }
};

// One effect or the other. Both move equally far.
Effect choose(Expr condition, const Effect& if_so, const Effect& otherwise, Algebra& algebra);

// In ascending order.
std::vector<Offset> cells_read(Expr expr, Algebra& algebra);
std::vector<Offset> cells_read(const Effect& effect, Algebra& algebra);
bool reads_absolute(const Effect& effect, const Algebra& algebra);
// Whether the expression reads a cell that the effect assigns.
bool depends_on(Expr expr, const Effect& effect, Algebra& algebra);

// Roughly how many instructions it takes.
int cost_of(const Effect& effect, Algebra& algebra);
bool fits(const Formula& formula, const EffectSize& size);
// Whether it is still small enough to work on. This takes less time than its cost does.
bool is_manageable(const Effect& effect, const Algebra& algebra, const Tuning& tuning,
                   std::size_t spare_assignments = 0);

// Gives `visit` each formula of the effect, once for each place that uses it.
void for_each_use(const Effect& effect, Algebra& algebra, const auto& visit) {
    const Algebra::Walk walk = algebra.walk();
    effect.for_each_expr([&](Expr expr) {
        visit(expr);
        algebra.for_each_part(expr, walk, [&](const Formula& formula) {
            if (formula.kind == Formula::Kind::sum) {
                for (const Term& term : formula.terms) visit(term.atom);
            } else if (formula.kind > Formula::Kind::absolute) {
                for (const Expr operand : {formula.a, formula.b}) visit(operand);
            }
        });
    });
}

}  // namespace bitloom::bologna
