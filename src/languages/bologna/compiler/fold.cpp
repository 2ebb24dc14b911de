#include "languages/bologna/compiler/fold.hpp"

namespace bitloom::bologna {
namespace {

std::optional<Folded> fold_known(const Algebra& algebra, const Effect& body, std::uint32_t rounds) {
    auto all = power(algebra, body, rounds);
    if (!all) return std::nullopt;
    return Folded{{std::move(*all)}};
}

std::optional<Folded> fold_while(const Algebra& algebra, Offset tested, const Effect& body, const Ledger& before) {
    const auto known = [&](Offset cell) { return before.known(cell); };
    if (const auto rounds = count_rounds(algebra, body, tested, Polynomial::cell(tested))) {
        if (auto form = close_loop(algebra, body, *rounds, tested, known)) {
            if (!form->first_round_apart) return Folded{{std::move(form->rest)}, form->needs_a_round};
            if (!form->needs_a_round) return Folded{{body, std::move(form->rest)}, true};
            return Folded{{body}, true, std::move(form->rest)};
        }
    }
    const auto entry = known(tested);
    const auto rounds = entry ? count_rounds(algebra, body, tested, {*entry}) : std::nullopt;
    return rounds ? fold_known(algebra, body, rounds->constant) : std::nullopt;
}

// The body may change the cell that the count came from, so everything must be in terms of the cells on entry.
std::optional<Folded> fold_for(const Algebra& algebra, Offset count, const Effect& body, const Ledger& before) {
    constexpr Offset rounds_left = -(1 << 30);  // stands in for the count, as a cell that nothing writes
    const auto form = close_loop(algebra, body, Polynomial::cell(rounds_left), std::nullopt,
                                 [&](Offset cell) { return before.known(cell); });
    if (!form || (form->first_round_apart && form->needs_a_round)) return std::nullopt;
    Effect first = form->first_round_apart ? body : Effect{};
    first.push_back({rounds_left, *algebra.sum(Polynomial::cell(count), {form->first_round_apart ? 1U : 0U}, -1)});
    auto all = compose(algebra, first, form->rest);
    if (!all) return std::nullopt;
    std::erase_if(*all, [](const Assignment& assignment) { return assignment.cell == rounds_left; });
    return Folded{{std::move(*all)}, form->first_round_apart || form->needs_a_round};
}

}  // namespace

std::optional<Folded> fold(const Algebra& algebra, const Step& open, const Effect& body, const Ledger& before,
                           bool signed_cells) {
    if (open.repeat == Step::Repeat::while_set) return fold_while(algebra, open.cell, body, before);
    if (open.x.kind == Quantity::Kind::constant)
        return fold_known(algebra, body, static_cast<std::uint32_t>(open.x.value));
    const auto count = static_cast<Offset>(open.x.value);
    return fold_for(algebra, signed_cells ? positive_part(count) : count, body, before);
}

}  // namespace bitloom::bologna
