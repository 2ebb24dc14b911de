// Every atom but a cell gets a variable of a cell's type. So each value is wrapped before it is compared or divided,
// and sums have only unsigned or narrow parts, which cannot overflow. `c1 += min(c0, 3); c0 -= min(c0, 3)` becomes
//
//     cell t1 = p[0] < 3u;
//     cell t2 = p[0] - 3u;
//     cell t3 = t2 & -t1;
//     p[0] -= t3 + 3u;
//     p[1] += t3 + 3u;

#include "languages/bologna/c/formulas.hpp"

#include "runtime/ranges.hpp"

namespace bitloom::bologna::c {

std::string Formulas::constant(std::uint64_t number) const { return fmt::format("{}u", number & algebra_.mask()); }

std::string Formulas::declare(const std::string& value) {
    out_.line("cell t{} = {};", ++variables_, value);
    return fmt::format("t{}", variables_);
}

// A constant, a cell or a variable.
std::string Formulas::name(Expr expr) {
    const Formula& formula = algebra_[expr];
    if (formula.terms.empty()) return constant(formula.constant);
    if (const auto known = names_.find(expr); known != names_.end()) return known->second;
    if (formula.kind == Formula::Kind::cell) return cell_(formula.index);
    const std::string variable = declare(formula.kind == Formula::Kind::sum ? sum(expr) : atom(formula));
    return names_[expr] = variable;
}

std::string Formulas::sum(Expr expr) {
    const Formula& formula = algebra_[expr];
    if (formula.terms.empty()) return constant(formula.constant);
    std::string added;
    std::string subtracted;
    for (const auto& [part, coefficient] : formula.terms) {
        const bool negative = algebra_.as_signed(coefficient) < 0;
        const std::uint64_t factor = (negative ? -coefficient : coefficient) & algebra_.mask();
        const std::string term = (factor == 1 ? "" : constant(factor) + " * ") + name(part);
        (negative ? subtracted : added) += (negative ? " - " : " + ") + term;
    }
    if (added.empty()) return constant(formula.constant) + subtracted;
    std::string terms = added.substr(3) + subtracted;
    if (formula.constant == 0) return terms;
    return algebra_.as_signed(formula.constant) < 0 ? terms + " - " + constant(-formula.constant)
                                                    : terms + " + " + constant(formula.constant);
}

std::string Formulas::atom(const Formula& formula) {
    if (formula.kind == Formula::Kind::absolute) return fmt::format("low[{}]", formula.index);
    const std::string a = name(formula.a);
    const std::string b = name(formula.b);
    const bool may_be_zero = algebra_[formula.b].least == 0;
    switch (formula.kind) {
        case Formula::Kind::is_zero: return a + " == 0";
        case Formula::Kind::below: return fmt::format("{} < {}", a, b);
        case Formula::Kind::gate: return fmt::format("{} & -{}", b, a);
        case Formula::Kind::product: return fmt::format("1u * {} * {}", a, b);
        case Formula::Kind::quotient:
            return fmt::format(fmt::runtime(may_be_zero ? "{1} ? {0} / {1} : 0" : "{} / {}"), a, b);
        case Formula::Kind::remainder:
            return fmt::format(fmt::runtime(may_be_zero ? "{1} ? {0} % {1} : {0}" : "{} % {}"), a, b);
        default: break;
    }
    const std::vector<std::uint64_t>& table = algebra_.table(formula.index);
    std::string entries;
    for (const std::uint64_t entry : table) entries += (entries.empty() ? "" : ", ") + constant(entry);
    const int number = ++variables_;
    out_.line("static const cell t{}[] = {{{}}};", number, entries);
    const std::string entry = fmt::format("t{}[{}]", number, a);
    return algebra_[formula.a].most < table.size() ? entry : fmt::format("{} < {} ? {} : 0", a, table.size(), entry);
}

std::vector<std::string> Formulas::conditions(const std::vector<Guard>& guards) {
    std::vector<std::string> all;
    for (const Guard& guard : guards) {
        const Formula& holds = algebra_[guard.holds];
        const Formula& fails = algebra_[algebra_.inverse(guard.holds)];
        if (fails.kind == Formula::Kind::is_zero) {
            all.push_back(name(fails.a) + " != 0");
        } else {
            all.push_back(holds.is_condition() ? atom(holds) : name(guard.holds) + " != 0");
        }
    }
    return all;
}

// Once all its other atoms have their variables.
bool Formulas::reads(Expr expr, Offset cell) {
    const Expr old = algebra_.cell(cell);
    return !names_.contains(old) && ranges::any_of(algebra_[expr].terms, [&](Term term) { return term.atom == old; });
}

// A cell is written only when nothing else has still to read it. In a cycle, one cell's old value is saved.
void Formulas::assign(const std::vector<Assignment>& assignments) {
    for (const Assignment& assignment : assignments) {
        for (const Term& term : algebra_[assignment.value].terms) name(term.atom);
    }
    for (std::vector<Assignment> waiting = assignments; !waiting.empty();) {
        auto next = ranges::find_if(waiting, [&](const Assignment& candidate) {
            return ranges::none_of(waiting, [&](const Assignment& other) {
                return other.cell != candidate.cell && reads(other.value, candidate.cell);
            });
        });
        if (next == waiting.end()) {
            next = waiting.begin();
            names_[algebra_.cell(next->cell)] = declare(cell_(next->cell));
        }
        const Expr change = algebra_.subtract(next->value, algebra_.cell(next->cell));
        const Formula& added = algebra_[change];
        if (added.terms.size() >= algebra_[next->value].terms.size()) {
            out_.line("{} = {};", cell_(next->cell), sum(next->value));
        } else if (algebra_.as_signed(added.terms.empty() ? added.constant : added.terms[0].coefficient) < 0) {
            out_.line("{} -= {};", cell_(next->cell), sum(algebra_.negate(change)));
        } else {
            out_.line("{} += {};", cell_(next->cell), sum(change));
        }
        waiting.erase(next);
    }
}

}  // namespace bitloom::bologna::c
