// A cell's new value in terms of the old values of cells, in the arithmetic of their width.
//
// Every expression is a constant plus multiples of *atoms*, and is made just once, so equal sums are the same Expr.
// There is no select: `c ? a : b` is `b + gate(c, a - b)`. That keeps all that is linear in sight, so that
//
//     min(x, 9)      is   9 + gate(x < 9, x - 9)
//     x - min(x, 9)  is   x - 9 - gate(x < 9, x - 9)
//
// share their one atom, and their sum is plainly x.

#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "languages/bologna/optimiser/tuning.hpp"
#include "runtime/memory.hpp"

namespace bitloom::bologna {

// Where a cell is, counted from the pointer.
using Offset = std::int32_t;

enum class Expr : std::uint32_t {};

struct Term {
    Expr atom;
    std::uint64_t coefficient;

    bool operator==(const Term&) const = default;
};

struct Formula {
    enum class Kind : std::uint8_t {
        sum,       // `constant` plus the terms; all the rest are atoms, and are their own one term
        cell,      // at offset `index`
        absolute,  // Bologna's cell number `index`, which may be any of those
        is_zero,   // 1 if a is 0, else 0
        below,     // 1 if a < b, unsigned, else 0
        gate,      // b if a, which is one of those two, is 1, else 0
        product,
        quotient,   // unsigned, and 0 if b is
        remainder,  // a if b is 0
        entry,      // of table `index`, at a; beyond its end, any value within the formula's bounds
    };

    Kind kind;
    Expr a{};
    Expr b{};
    std::int32_t index = 0;
    std::uint64_t constant = 0;
    std::vector<Term> terms{};  // in the order of their atoms; no coefficient is 0

    // These follow from the above.
    std::uint64_t least = 0;
    std::uint64_t most = 0;
    std::uint64_t cells = 0;  // bit n is set if it may read a cell whose offset is n modulo 64
    std::uint32_t depth = 0;
    bool reads_absolute = false;

    bool is_condition() const { return kind == Kind::is_zero || kind == Kind::below; }
};

constexpr std::uint64_t bit_for(Offset cell) { return std::uint64_t{1} << (static_cast<unsigned>(cell) % 64); }

class Algebra {
public:
    static constexpr Expr zero{0};
    static constexpr Expr one{1};

    Algebra(unsigned cell_bytes, const Tuning& tuning, Meter& meter);

    const Formula& operator[](Expr expr) const { return nodes_[static_cast<std::size_t>(expr)].formula; }
    std::size_t size() const { return nodes_.size(); }
    std::uint64_t mask() const { return mask_; }
    // 255 is -1 in a byte.
    std::int64_t as_signed(std::uint64_t number) const {
        return static_cast<std::int64_t>(number > mask_ / 2 ? number | ~mask_ : number);
    }
    std::optional<std::uint64_t> value(Expr expr) const {
        const Formula& formula = (*this)[expr];
        return formula.terms.empty() ? std::optional(formula.constant) : std::nullopt;
    }
    const std::vector<std::uint64_t>& table(std::int32_t index) const {
        return tables_[static_cast<std::size_t>(index)];
    }

    Expr constant(std::uint64_t number) { return pop_sum(number, stack_.size()); }
    Expr cell(Offset offset) { return intern({.kind = Formula::Kind::cell, .index = offset}); }
    Expr absolute(std::int32_t index) { return intern({.kind = Formula::Kind::absolute, .index = index}); }
    // a + b * factor.
    Expr add(Expr a, Expr b, std::uint64_t factor = 1);
    Expr subtract(Expr a, Expr b) { return add(a, b, mask_); }
    Expr plus(Expr a, std::uint64_t number) { return add(a, one, number); }
    Expr scale(Expr a, std::uint64_t factor) { return add(zero, a, factor); }
    Expr negate(Expr a) { return scale(a, mask_); }
    Expr product(Expr a, Expr b);
    Expr quotient(Expr a, Expr b);
    Expr remainder(Expr a, Expr b);
    Expr entry(std::vector<std::uint64_t> table, Expr position);

    // A condition is 0 or 1.
    Expr is_zero(Expr a);
    Expr is_set(Expr a) { return inverse(is_zero(a)); }
    Expr below(Expr a, Expr b);
    Expr inverse(Expr condition) { return subtract(one, condition); }
    Expr gate(Expr condition, Expr value);
    Expr select(Expr condition, Expr if_so, Expr otherwise);
    Expr minimum(Expr a, Expr b) { return select(below(a, b), a, b); }

    // A condition as an is_zero or a below, and whether that holds or fails. Nothing for a constant.
    struct Literal {
        Expr atom;
        bool holds;
    };
    std::optional<Literal> literal(Expr condition);

    // A walk through expressions, which does the work for what they share only once.
    enum class Walk : std::uint32_t {};
    Walk walk() { return Walk{++walks_}; }

    // Makes the expression again, from the bottom up. `replace` gets each cell and condition, as it was and as it is.
    Expr rewrite(Expr expr, Walk walk, const auto& replace);
    std::uint64_t evaluate(Expr expr, Walk walk, const auto& value_of_cell);
    // Gives `visit` each part that this walk has not yet met.
    void for_each_part(Expr expr, Walk walk, const auto& visit);

private:
    struct Node {
        Formula formula;
        Walk rewritten_in{};
        Walk evaluated_in{};
        Walk visited_in{};
        Expr rewritten{};
        std::uint64_t evaluated = 0;
    };

    Node& node(Expr expr) { return nodes_[static_cast<std::size_t>(expr)]; }
    // A sum is built by pushing its parts, and popping all from the first on.
    void push(Expr expr, std::uint64_t factor, std::uint64_t& constant);
    Expr pop_sum(std::uint64_t constant, std::size_t first);
    Expr intern(const Formula& sought);
    void describe(Formula& formula) const;
    Expr rebuild(const Formula& atom, Expr a, Expr b);
    std::uint64_t compute(const Formula& atom, std::uint64_t a, std::uint64_t b) const;
    bool leads_with_minus(Expr expr) const;
    std::optional<std::uint64_t> ratio(Expr multiple, Expr of);
    Expr assume(Expr expr, Expr atom, bool holds, int depth);

    std::uint64_t mask_;
    int assumption_depth_;
    Lease lease_;
    std::deque<Node> nodes_;
    std::vector<std::uint32_t> buckets_;  // 1 + an Expr, or 0
    std::vector<std::vector<std::uint64_t>> tables_;
    std::vector<Term> stack_;
    Formula sought_{Formula::Kind::sum};
    std::uint32_t walks_ = 0;
};

Expr Algebra::rewrite(Expr expr, Walk walk, const auto& replace) {
    Node& known = node(expr);
    const Formula& formula = known.formula;
    if (formula.terms.empty()) return expr;
    if (known.rewritten_in == walk) return known.rewritten;
    Expr result = expr;
    if (formula.kind == Formula::Kind::sum) {
        std::uint64_t constant = formula.constant;
        const std::size_t first = stack_.size();
        for (const auto& [atom, coefficient] : formula.terms) push(rewrite(atom, walk, replace), coefficient, constant);
        result = pop_sum(constant, first);
    } else if (formula.kind > Formula::Kind::absolute) {
        const Expr a = rewrite(formula.a, walk, replace);
        const Expr b = formula.kind == Formula::Kind::gate && a == zero ? zero : rewrite(formula.b, walk, replace);
        if (a != formula.a || b != formula.b) result = rebuild(formula, a, b);
    }
    if (formula.kind == Formula::Kind::cell || formula.is_condition()) result = replace(expr, result);
    known.rewritten_in = walk;
    return known.rewritten = result;
}

std::uint64_t Algebra::evaluate(Expr expr, Walk walk, const auto& value_of_cell) {
    Node& known = node(expr);
    const Formula& formula = known.formula;
    if (known.evaluated_in == walk) return known.evaluated;
    std::uint64_t result = formula.constant;
    if (formula.kind == Formula::Kind::sum) {
        for (const auto& [atom, coefficient] : formula.terms)
            result += coefficient * evaluate(atom, walk, value_of_cell);
    } else if (formula.kind == Formula::Kind::cell) {
        result = value_of_cell(formula.index);
    } else {
        result = compute(formula, evaluate(formula.a, walk, value_of_cell), evaluate(formula.b, walk, value_of_cell));
    }
    known.evaluated_in = walk;
    return known.evaluated = result & mask_;
}

void Algebra::for_each_part(Expr expr, Walk walk, const auto& visit) {
    Node& known = node(expr);
    const Formula& formula = known.formula;
    if (formula.terms.empty() || std::exchange(known.visited_in, walk) == walk) return;
    visit(formula);
    if (formula.kind == Formula::Kind::sum) {
        for (const Term& term : formula.terms) for_each_part(term.atom, walk, visit);
    } else {
        for_each_part(formula.a, walk, visit);
        for_each_part(formula.b, walk, visit);
    }
}

}  // namespace bitloom::bologna
