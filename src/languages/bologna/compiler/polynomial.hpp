// A cell's new value in terms of the old values of cells. Sums and products commute with wrapping, so arithmetic modulo
// the cell size describes exactly what any run of `+ - * _` and counted loops does.

#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace bitloom::bologna {

// Where a cell is, counted from the pointer register.
using Offset = std::int32_t;

// A for loop runs max(cell, 0) times, which is no polynomial if cells are signed. So that is a variable of its own.
constexpr Offset positive_part(Offset cell) { return cell + (1 << 30); }
constexpr bool is_positive_part(Offset variable) { return variable >= 1 << 29; }
constexpr Offset cell_of(Offset variable) { return is_positive_part(variable) ? variable - (1 << 30) : variable; }

struct Term {
    static constexpr std::size_t most_factors = 3;
    static constexpr Offset none = INT32_MAX;

    std::array<Offset, most_factors> cells;  // ascending, so `none` comes last
    std::uint32_t coefficient;

    bool operator==(const Term&) const = default;
};

struct Polynomial {
    // Beyond this, computing a value afresh wherever it is needed costs more than storing it.
    static constexpr std::size_t most_terms = 6;

    std::uint32_t constant = 0;
    std::vector<Term> terms{};  // in order of their cells; no coefficient is 0

    static Polynomial cell(Offset offset) { return {0, {{{offset, Term::none, Term::none}, 1}}}; }

    std::optional<std::uint32_t> value() const { return terms.empty() ? std::optional(constant) : std::nullopt; }
    bool is_cell(Offset offset) const { return constant == 0 && is_cell_plus_constant(offset); }
    bool is_cell_plus_constant(Offset offset) const {
        return terms.size() == 1 && terms[0] == Term{{offset, Term::none, Term::none}, 1};
    }
    bool reads(Offset offset) const;
    bool operator==(const Polynomial&) const = default;
};

// Computes with polynomials for cells of one size. A result that would be too long is nothing.
class Algebra {
public:
    explicit Algebra(std::uint32_t mask) : mask_(mask) {}

    std::uint32_t wrapped(std::int64_t value) const { return static_cast<std::uint32_t>(value) & mask_; }
    Polynomial constant(std::int64_t value) const { return {wrapped(value)}; }

    // a + b * factor.
    std::optional<Polynomial> sum(Polynomial a, const Polynomial& b, std::int64_t factor = 1) const;
    std::optional<Polynomial> product(const Polynomial& a, const Polynomial& b) const;

    // `of` with each cell replaced by `value_of` it.
    std::optional<Polynomial> substitute(const Polynomial& of, const auto& value_of) const {
        const auto factor = [&](Offset variable) {
            return is_positive_part(variable) ? positive_part_of(value_of(cell_of(variable))) : value_of(variable);
        };
        std::optional<Polynomial> result = Polynomial{of.constant};
        for (const Term& term : of.terms) {
            std::optional<Polynomial> part = factor(term.cells[0]);
            for (std::size_t i = 1; part && i < Term::most_factors && term.cells[i] != Term::none; ++i) {
                const std::optional<Polynomial> next = factor(term.cells[i]);
                part = next ? product(*part, *next) : std::nullopt;
            }
            if (!part || !(result = sum(std::move(*result), *part, term.coefficient))) return std::nullopt;
        }
        return result;
    }

private:
    std::optional<Polynomial> positive_part_of(const Polynomial& value) const;
    void add_term(Polynomial& to, Term term) const;

    std::uint32_t mask_;
};

}  // namespace bitloom::bologna
