#include "languages/bologna/compiler/effect.hpp"

#include <algorithm>
#include <bit>

namespace bitloom::bologna {
namespace {

const Assignment* assignment_to(const Effect& effect, Offset cell) {
    const auto found =
        std::find_if(effect.begin(), effect.end(), [cell](const Assignment& a) { return a.cell == cell; });
    return found == effect.end() ? nullptr : &*found;
}

bool reads_changing_cell(const Polynomial& value, const Effect& effect) {
    return std::any_of(effect.begin(), effect.end(), [&](const Assignment& a) { return value.reads(a.cell); });
}

// Each step of Newton's method doubles the number of correct bits.
std::uint32_t inverse_of_odd(std::uint32_t odd) {
    std::uint32_t inverse = odd;
    for (int i = 0; i < 4; ++i) inverse *= 2 - odd * inverse;
    return inverse;
}

// The body as it acts once the cells that it makes constant have their values.
std::optional<Effect> settled(const Algebra& algebra, const Effect& body, const Effect& constants) {
    Effect result;
    for (const auto& [cell, value] : body) {
        if (assignment_to(constants, cell) != nullptr) continue;
        auto simpler = algebra.substitute(value, [&](Offset read) { return value_after(constants, read); });
        if (!simpler) return std::nullopt;
        if (!simpler->is_cell(cell)) result.push_back({cell, std::move(*simpler)});
    }
    return result;
}

}  // namespace

Polynomial value_after(const Effect& effect, Offset cell) {
    const Assignment* const assignment = assignment_to(effect, cell);
    return assignment != nullptr ? assignment->value : Polynomial::cell(cell);
}

std::optional<Effect> compose(const Algebra& algebra, const Effect& first, const Effect& second) {
    Effect result;
    for (const Assignment& assignment : first) {
        if (assignment_to(second, assignment.cell) == nullptr) result.push_back(assignment);
    }
    for (const auto& [cell, value] : second) {
        auto combined = algebra.substitute(value, [&](Offset read) { return value_after(first, read); });
        if (!combined) return std::nullopt;
        if (!combined->is_cell(cell)) result.push_back({cell, std::move(*combined)});
    }
    if (result.size() > most_assignments) return std::nullopt;
    return result;
}

std::optional<Effect> power(const Algebra& algebra, Effect effect, std::uint32_t times) {
    std::optional<Effect> result = Effect{};
    for (std::optional<Effect> square = std::move(effect); times > 0; times /= 2) {
        if (!square || (times % 2 == 1 && !(result = compose(algebra, *result, *square)))) return std::nullopt;
        if (times > 1) square = compose(algebra, *square, *square);
    }
    return result;
}

std::optional<Polynomial> count_rounds(const Algebra& algebra, const Effect& body, Offset tested,
                                       const Polynomial& entry) {
    const Polynomial after = value_after(body, tested);
    if (!after.is_cell_plus_constant(tested) || after.constant == 0) return std::nullopt;
    const std::uint32_t down = algebra.wrapped(-std::int64_t{after.constant});
    const int twos = std::countr_zero(down);
    if (twos == 0) return algebra.sum({}, entry, inverse_of_odd(down));
    // An even step reaches 0 only from a multiple of the same power of two.
    if (!entry.value() || std::countr_zero(entry.constant) < twos) return std::nullopt;
    return Polynomial{(entry.constant >> twos) * inverse_of_odd(down >> twos) & algebra.wrapped(-1) >> twos};
}

std::optional<ClosedForm> close_loop(const Algebra& algebra, const Effect& body, const Polynomial& rounds,
                                     std::optional<Offset> tested,
                                     const std::function<std::optional<std::uint32_t>(Offset)>& known) {
    ClosedForm form;
    Effect constants;
    for (const Assignment& assignment : body) {
        if (!assignment.value.value()) continue;
        const bool holds = known(assignment.cell) == assignment.value.value();
        const bool read =
            std::any_of(body.begin(), body.end(), [&](const Assignment& a) { return a.value.reads(assignment.cell); });
        if (holds || read) constants.push_back(assignment);
        form.first_round_apart = form.first_round_apart || (read && !holds);
    }
    const std::optional<Effect> steady = settled(algebra, body, constants);
    if (!steady) return std::nullopt;

    // In the last round the tested cell is one step short of 0.
    const auto in_last_round = [&](Offset cell) {
        return cell == tested ? algebra.constant(-std::int64_t{value_after(body, cell).constant})
                              : Polynomial::cell(cell);
    };
    for (const auto& [cell, value] : *steady) {
        std::optional<Polynomial> total;
        if (cell == tested) {
            total = Polynomial{};
        } else if (value.reads(cell)) {
            const auto step = algebra.sum(value, Polynomial::cell(cell), -1);
            const auto change =
                step && !reads_changing_cell(*step, *steady) ? algebra.product(*step, rounds) : std::nullopt;
            if (change) total = algebra.sum(*change, Polynomial::cell(cell));
        } else {
            total = algebra.substitute(value, in_last_round);
            if (total && reads_changing_cell(*total, *steady)) total.reset();
            form.needs_a_round = form.needs_a_round || !(form.first_round_apart && value_after(body, cell).value());
        }
        if (!total) return std::nullopt;
        if (!total->is_cell(cell)) form.rest.push_back({cell, std::move(*total)});
    }
    return form;
}

}  // namespace bitloom::bologna
