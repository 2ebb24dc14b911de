// Finds short formulas for truth tables, reusing what it has built already.

#pragma once

#include <optional>
#include <vector>

#include "languages/boolx/wide/circuit.hpp"
#include "languages/boolx/wide/truth.hpp"

namespace bitloom::boolx {

class Formulas {
public:
    Formulas(std::size_t variables, const Tuning& tuning, Meter& meter);

    // Makes a variable available, as this signal.
    void define(Signal signal);
    std::optional<std::size_t> signal_of(std::size_t variable) const { return variable_signals_[variable]; }

    // A signal that agrees with the function, which must need no variable that is not yet available.
    std::size_t build(const PartialFunction& wanted);
    // Two signals whose conjunction and disjunction agree with these functions, of which the first implies the second.
    std::pair<std::size_t, std::size_t> build_addends(const PartialFunction& both, const PartialFunction& either);

    const Rows& table_of(std::size_t signal) const { return tables_[signal]; }
    const std::vector<Signal>& signals() const { return signals_; }

private:
    std::size_t gate(Signal::Kind kind, std::size_t a, std::size_t b = 0);
    std::optional<std::size_t> reuse(const PartialFunction& wanted);
    std::size_t decompose(PartialFunction wanted);

    std::size_t most_candidates_;
    Meter* meter_;
    std::vector<Signal> signals_;
    std::vector<Rows> tables_;  // by signal
    std::vector<std::optional<std::size_t>> variable_signals_;
};

}  // namespace bitloom::boolx
