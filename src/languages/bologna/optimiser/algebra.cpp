// Keeps each formula once, and does the arithmetic. Conditions are in logic.cpp.

#include "languages/bologna/optimiser/algebra.hpp"

#include <algorithm>

#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

std::size_t hash_of(const Formula& formula) {
    auto hash = static_cast<std::uint64_t>(formula.kind);
    const auto mix = [&](auto part) {
        hash = (hash ^ static_cast<std::uint64_t>(part)) * 0x9E3779B97F4A7C15 + (hash >> 29U);
    };
    if (formula.kind == Formula::Kind::sum) {
        mix(formula.constant);
        for (const auto& [atom, coefficient] : formula.terms)
            mix(coefficient * 0x10001 + (static_cast<std::uint64_t>(atom) << 32U));
    } else {
        mix(formula.a);
        mix(formula.b);
        mix(formula.index);
    }
    return static_cast<std::size_t>(hash ^ hash >> 32U);
}

bool same(const Formula& x, const Formula& y) {
    if (x.kind != y.kind) return false;
    return x.kind == Formula::Kind::sum ? x.constant == y.constant && x.terms == y.terms
                                        : x.a == y.a && x.b == y.b && x.index == y.index;
}

}  // namespace

Algebra::Algebra(unsigned cell_bytes, const Tuning& tuning, Meter& meter)
    : mask_(UINT64_MAX >> (64 - 8 * cell_bytes)),
      assumption_depth_(tuning.assumption_depth),
      lease_(meter),
      buckets_(256) {
    constant(0);
    constant(1);
}

Expr Algebra::intern(const Formula& sought) {
    const auto bucket_for = [&](const Formula& wanted) -> std::uint32_t& {
        for (std::size_t i = hash_of(wanted);; ++i) {
            std::uint32_t& bucket = buckets_[i & (buckets_.size() - 1)];
            if (bucket == 0 || same(nodes_[bucket - 1].formula, wanted)) return bucket;
        }
    };
    lease_.meter().spend(16);
    std::uint32_t& bucket = bucket_for(sought);
    if (bucket != 0) return Expr{bucket - 1};

    const Expr expr{static_cast<std::uint32_t>(nodes_.size())};
    Formula formula = sought;
    if (formula.kind != Formula::Kind::sum) formula.terms = {{expr, 1}};
    describe(formula);
    lease_.resize(lease_.bytes() + sizeof(Node) + 32 + formula.terms.capacity() * sizeof(Term));
    nodes_.push_back({std::move(formula)});
    bucket = static_cast<std::uint32_t>(nodes_.size());
    if (2 * nodes_.size() > buckets_.size()) {
        buckets_.assign(4 * buckets_.size(), 0);
        for (std::uint32_t i = 0; i < nodes_.size(); ++i) bucket_for(nodes_[i].formula) = i + 1;
    }
    return expr;
}

void Algebra::describe(Formula& formula) const {
    const auto include = [&](Expr part) {
        formula.cells |= (*this)[part].cells;
        formula.depth = std::max(formula.depth, (*this)[part].depth + 1);
        formula.reads_absolute = formula.reads_absolute || (*this)[part].reads_absolute;
    };
    formula.most = mask_;
    if (formula.kind == Formula::Kind::sum) {
        // How far the terms can take it down and up. If that cannot wrap, it has bounds.
        std::uint64_t down = 0;
        std::uint64_t up = 0;
        bool wraps = false;
        for (const auto& [atom, coefficient] : formula.terms) {
            include(atom);
            const bool minus = as_signed(coefficient) < 0;
            std::uint64_t reach = 0;
            wraps = wraps ||
                    __builtin_mul_overflow(minus ? -coefficient & mask_ : coefficient, (*this)[atom].most, &reach) ||
                    __builtin_add_overflow(minus ? down : up, reach, minus ? &down : &up);
        }
        if (wraps || down > formula.constant || up > mask_ - formula.constant) return;
        formula.least = formula.constant - down;
        formula.most = formula.constant + up;
        return;
    }
    include(formula.a);
    include(formula.b);
    if (formula.kind == Formula::Kind::cell) formula.cells = bit_for(formula.index);
    if (formula.kind == Formula::Kind::absolute) formula.reads_absolute = true;
    if (formula.is_condition()) formula.most = 1;
    if (formula.kind == Formula::Kind::gate) formula.most = (*this)[formula.b].most;
    if (formula.kind == Formula::Kind::remainder && (*this)[formula.b].least > 0)
        formula.most = (*this)[formula.b].most - 1;
    if (formula.kind == Formula::Kind::entry)
        formula.most = *std::max_element(table(formula.index).begin(), table(formula.index).end());
}

void Algebra::push(Expr expr, std::uint64_t factor, std::uint64_t& constant) {
    const Formula& formula = (*this)[expr];
    constant += formula.constant * factor;
    for (const auto& [atom, coefficient] : formula.terms) stack_.push_back({atom, coefficient * factor});
}

Expr Algebra::pop_sum(std::uint64_t constant, std::size_t first) {
    std::span<Term> pushed = std::span(stack_).subspan(first);
    ranges::sort(pushed, &Term::atom);
    std::vector<Term>& terms = sought_.terms;
    terms.clear();
    for (const auto& [atom, coefficient] : pushed) {
        if (terms.empty() || terms.back().atom != atom) terms.push_back({atom, 0});
        terms.back().coefficient = (terms.back().coefficient + coefficient) & mask_;
        if (terms.back().coefficient == 0) terms.pop_back();
    }
    stack_.resize(first);

    // Two gates on one condition are one gate, which may well be none.
    for (auto one_gate = terms.begin(); one_gate != terms.end(); ++one_gate) {
        const Formula& x = (*this)[one_gate->atom];
        if (x.kind != Formula::Kind::gate) continue;
        const auto other = std::find_if(one_gate + 1, terms.end(), [&](const Term& term) {
            return (*this)[term.atom].kind == Formula::Kind::gate && (*this)[term.atom].a == x.a;
        });
        if (other == terms.end()) continue;
        const std::uint64_t factor = std::exchange(one_gate->coefficient, 0);
        const Term second{other->atom, std::exchange(other->coefficient, 0)};
        stack_.insert(stack_.end(), terms.begin(), terms.end());
        push(gate(x.a, add(scale(x.b, factor), (*this)[second.atom].b, second.coefficient)), 1, constant);
        return pop_sum(constant, first);
    }
    sought_.constant = constant & mask_;
    if (sought_.constant == 0 && terms.size() == 1 && terms[0].coefficient == 1) return terms[0].atom;
    return intern(sought_);
}

Expr Algebra::add(Expr a, Expr b, std::uint64_t factor) {
    if (b == zero || factor == 0) return a;
    if (a == zero && factor == 1) return b;
    const std::size_t first = stack_.size();
    std::uint64_t constant = 0;
    push(a, 1, constant);
    push(b, factor, constant);
    return pop_sum(constant, first);
}

bool Algebra::leads_with_minus(Expr expr) const { return as_signed((*this)[expr].terms[0].coefficient) < 0; }

// `of` is no constant.
std::optional<std::uint64_t> Algebra::ratio(Expr multiple, Expr of) {
    const std::int64_t unit = as_signed((*this)[of].terms[0].coefficient);
    if (unit != 1 && unit != -1) return std::nullopt;
    const std::uint64_t factor = (*this)[multiple].terms[0].coefficient * static_cast<std::uint64_t>(unit) & mask_;
    return scale(of, factor) == multiple ? std::optional(factor) : std::nullopt;
}

Expr Algebra::product(Expr a, Expr b) {
    for (const auto& [x, y] : {std::pair(a, b), std::pair(b, a)}) {
        if (const auto number = value(x)) return scale(y, *number);
    }
    for (const auto& [x, y] : {std::pair(a, b), std::pair(b, a)}) {
        const Formula& formula = (*this)[x];
        if (formula.terms.size() > 1) continue;
        const auto [atom, coefficient] = formula.terms[0];
        if (atom != x) return add(scale(y, formula.constant), product(atom, y), coefficient);
        if (formula.is_condition()) return gate(x, y);
        if (formula.kind == Formula::Kind::gate) return gate(formula.a, product(formula.b, y));
        if (formula.kind != Formula::Kind::quotient || value(formula.b)) continue;
        if (const auto factor = ratio(y, formula.b)) {
            return scale(subtract(formula.a, remainder(formula.a, formula.b)), *factor);
        }
    }
    return intern({Formula::Kind::product, std::min(a, b), std::max(a, b)});
}

Expr Algebra::quotient(Expr a, Expr b) {
    if (b == zero || (*this)[a].most < std::max<std::uint64_t>((*this)[b].least, 1)) return zero;
    if (b == one) return a;
    return value(a) && value(b) ? constant(*value(a) / *value(b)) : intern({Formula::Kind::quotient, a, b});
}

Expr Algebra::remainder(Expr a, Expr b) {
    if (b == zero || (*this)[a].most < std::max<std::uint64_t>((*this)[b].least, 1)) return a;
    if (b == one) return zero;
    return value(a) && value(b) ? constant(*value(a) % *value(b)) : intern({Formula::Kind::remainder, a, b});
}

Expr Algebra::entry(std::vector<std::uint64_t> table, Expr position) {
    const auto index = ranges::find(tables_, table) - tables_.begin();
    if (index == std::ssize(tables_)) tables_.push_back(std::move(table));
    return rebuild({.kind = Formula::Kind::entry, .index = static_cast<std::int32_t>(index)}, position, zero);
}

Expr Algebra::rebuild(const Formula& atom, Expr a, Expr b) {
    switch (atom.kind) {
        case Formula::Kind::is_zero: return is_zero(a);
        case Formula::Kind::below: return below(a, b);
        case Formula::Kind::gate: return gate(a, b);
        case Formula::Kind::product: return product(a, b);
        case Formula::Kind::quotient: return quotient(a, b);
        case Formula::Kind::remainder: return remainder(a, b);
        default:
            return value(a) ? constant(compute(atom, *value(a), 0))
                            : intern({Formula::Kind::entry, a, zero, atom.index});
    }
}

std::uint64_t Algebra::compute(const Formula& atom, std::uint64_t a, std::uint64_t b) const {
    switch (atom.kind) {
        case Formula::Kind::is_zero: return a == 0 ? 1 : 0;
        case Formula::Kind::below: return a < b ? 1 : 0;
        case Formula::Kind::gate:
        case Formula::Kind::product: return a * b;
        case Formula::Kind::quotient: return b == 0 ? 0 : a / b;
        case Formula::Kind::remainder: return b == 0 ? a : a % b;
        default: return a < table(atom.index).size() ? table(atom.index)[static_cast<std::size_t>(a)] : 0;
    }
}

}  // namespace bitloom::bologna
