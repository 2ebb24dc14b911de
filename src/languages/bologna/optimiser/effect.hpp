// What a stretch of code without loops, input or output does. It is also the symbolic store while one is worked out.

#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "languages/bologna/optimiser/algebra.hpp"

namespace bitloom::bologna {

struct Assignment {
    Offset cell;
    Expr value;

    bool operator==(const Assignment&) const = default;
};

// A condition without which an effect is wrong. It is a guess about this block, or it keeps a fault away.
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

// Offsets and expressions are all in terms of the pointer and the cells as they are before it.
struct Effect {
    std::vector<Assignment> assignments{};  // in the order of their cells; they happen all at once
    std::vector<Guard> guards{};
    Offset move = 0;
    Range visits{};

    const Assignment* assignment_to(Offset cell) const;
    Expr value_of(Offset cell, Algebra& algebra) const;
    void assign(Offset cell, Expr value, Algebra& algebra);
    void require(Expr condition, std::uint32_t block);

    // What an expression that is read after the effect comes to.
    Expr after(Expr expr, Algebra& algebra) const;
    // Extends the effect by one that follows it. That one must read no absolute cell.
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
// Whether it is still small enough to work on. This takes less time than its cost does.
bool is_manageable(const Effect& effect, const Algebra& algebra, std::size_t spare_assignments = 0);

}  // namespace bitloom::bologna
