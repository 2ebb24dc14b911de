#include "languages/bologna/compiler/polynomial.hpp"

#include <algorithm>

namespace bitloom::bologna {
namespace {

std::optional<Polynomial> if_short(Polynomial polynomial) {
    if (polynomial.terms.size() > Polynomial::most_terms) return std::nullopt;
    return polynomial;
}

}  // namespace

bool Polynomial::reads(Offset offset) const {
    return std::any_of(terms.begin(), terms.end(), [offset](const Term& term) {
        return std::any_of(term.cells.begin(), term.cells.end(),
                           [offset](Offset variable) { return cell_of(variable) == offset; });
    });
}

std::optional<Polynomial> Algebra::sum(Polynomial a, const Polynomial& b, std::int64_t factor) const {
    const auto times = static_cast<std::uint32_t>(factor);
    a.constant = (a.constant + b.constant * times) & mask_;
    for (const Term& term : b.terms) add_term(a, {term.cells, term.coefficient * times});
    return if_short(std::move(a));
}

std::optional<Polynomial> Algebra::product(const Polynomial& a, const Polynomial& b) const {
    Polynomial result{a.constant * b.constant & mask_};
    for (const Term& term : b.terms) add_term(result, {term.cells, term.coefficient * a.constant});
    for (const Term& left : a.terms) {
        add_term(result, {left.cells, left.coefficient * b.constant});
        for (const Term& right : b.terms) {
            std::array<Offset, 2 * Term::most_factors> cells{};
            std::merge(left.cells.begin(), left.cells.end(), right.cells.begin(), right.cells.end(), cells.begin());
            if (cells[Term::most_factors] != Term::none) return std::nullopt;
            add_term(result, {{cells[0], cells[1], cells[2]}, left.coefficient * right.coefficient});
        }
    }
    return if_short(std::move(result));
}

std::optional<Polynomial> Algebra::positive_part_of(const Polynomial& value) const {
    if (value.value()) return Polynomial{value.constant > mask_ / 2 ? 0 : value.constant};
    const Offset variable = value.terms[0].cells[0];
    if (!value.is_cell(variable)) return std::nullopt;
    return Polynomial::cell(positive_part(cell_of(variable)));
}

void Algebra::add_term(Polynomial& to, Term term) const {
    auto place =
        std::find_if(to.terms.begin(), to.terms.end(), [&](const Term& other) { return other.cells >= term.cells; });
    if (place == to.terms.end() || place->cells != term.cells) place = to.terms.insert(place, {term.cells, 0});
    place->coefficient = (place->coefficient + term.coefficient) & mask_;
    if (place->coefficient == 0) to.terms.erase(place);
}

}  // namespace bitloom::bologna
