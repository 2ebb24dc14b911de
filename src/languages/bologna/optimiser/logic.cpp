// The algebra's conditions and gates.

#include <algorithm>

#include "languages/bologna/optimiser/algebra.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::bologna {

Expr Algebra::is_zero(Expr a) {
    const Formula& formula = (*this)[a];
    if (formula.least > 0 || formula.most == 0) return formula.most == 0 ? one : zero;
    const auto [atom, coefficient] = formula.terms[0];
    if (formula.terms.size() == 1 && (*this)[atom].most == 1) {
        const bool at_zero = formula.constant == 0;
        const bool at_one = ((formula.constant + coefficient) & mask_) == 0;
        if (!at_zero && !at_one) return zero;
        const Expr clear = (*this)[atom].is_condition() ? inverse(atom) : intern({Formula::Kind::is_zero, atom});
        return at_zero ? clear : inverse(clear);
    }
    return intern({Formula::Kind::is_zero, leads_with_minus(a) ? negate(a) : a});
}

Expr Algebra::below(Expr a, Expr b) {
    const Formula& x = (*this)[a];
    const Formula& y = (*this)[b];
    if (a == b || x.least >= y.most) return zero;
    if (x.most < y.least) return one;
    if (b == one) return is_zero(a);
    if (a == zero) return is_set(b);
    if (value(b) == mask_) return is_set(plus(a, 1));
    // A remainder is at most its divisor less 1, even if that wraps.
    if (y.kind == Formula::Kind::remainder && plus(a, 1) == y.b) return zero;
    return intern({Formula::Kind::below, a, b});
}

std::optional<Algebra::Literal> Algebra::literal(Expr condition) {
    if ((*this)[condition].is_condition()) return Literal{condition, true};
    const Expr fails = is_zero(condition);
    if (value(fails)) return std::nullopt;
    return Literal{(*this)[fails].terms[0].atom, !(*this)[fails].is_condition()};
}

// What the expression is, given that a condition holds or fails. It looks so deep into gates.
Expr Algebra::assume(Expr expr, Expr atom, bool holds, int depth) {
    Expr result = expr;
    for (const auto& [part, coefficient] : (*this)[expr].terms) {
        const Formula& formula = (*this)[part];
        Expr simpler = part == atom ? constant(holds ? 1 : 0) : part;
        if (formula.kind == Formula::Kind::gate && depth > 0) {
            const Expr inner = assume(formula.b, atom, holds, depth - 1);
            if (formula.a == atom || inner != formula.b)
                simpler = gate(formula.a == atom ? constant(holds ? 1 : 0) : formula.a, inner);
        }
        if (simpler != part) result = add(result, subtract(simpler, part), coefficient);
    }
    if (!holds || (*this)[atom].kind != Formula::Kind::is_zero) return result;

    // Any multiple of what is 0 can go.
    const Expr nothing = (*this)[atom].a;
    const std::vector<Term>& terms = (*this)[result].terms;
    const auto found = ranges::find(terms, (*this)[nothing].terms[0].atom, &Term::atom);
    if (found == terms.end() || (*this)[nothing].terms[0].coefficient != 1) return result;
    const Expr shorter = add(result, nothing, -found->coefficient);
    return (*this)[shorter].terms.size() < terms.size() ? shorter : result;
}

Expr Algebra::gate(Expr condition, Expr value) { return select(condition, value, zero); }

Expr Algebra::select(Expr condition, Expr if_so, Expr otherwise) {
    if (if_so == otherwise) return if_so;
    const auto test = literal(condition);
    if (!test) return is_zero(condition) == one ? otherwise : if_so;
    if (!test->holds) std::swap(if_so, otherwise);

    const Expr base = assume(otherwise, test->atom, false, assumption_depth_);
    const Expr difference = assume(subtract(if_so, base), test->atom, true, assumption_depth_);
    const Formula& formula = (*this)[difference];
    if (formula.terms.empty()) return add(base, test->atom, formula.constant);
    // A factor stays outside, so that multiples share their gate.
    if (formula.terms.size() == 1 && formula.constant == 0) {
        return add(base, intern({Formula::Kind::gate, test->atom, formula.terms[0].atom}),
                   formula.terms[0].coefficient);
    }
    const bool minus = leads_with_minus(difference);
    return add(base, intern({Formula::Kind::gate, test->atom, minus ? negate(difference) : difference}),
               minus ? mask_ : 1);
}

}  // namespace bitloom::bologna
