// Turns a transducer into formulas on words.
//
// Whatever depends only on a round's own variables is a bitwise formula. The difficulty is the state, which each round
// hands to the next. But taken one at a time, in the right order, state bits nearly always turn out to be of a kind
// that a machine word computes for 64 rounds at once.

#pragma once

#include <optional>

#include "languages/boolx/runtime/circuit.hpp"
#include "languages/boolx/wide/transducer.hpp"

namespace bitloom::boolx {

// Nothing if the transducer has too many variables, or too much state that needs a table.
std::optional<Circuit> synthesise(const Transducer& loop, const Tuning& tuning, Meter& meter);

// A simpler circuit than `general`, for when a bit of state that is null or 1 is not 0. Nothing if there is none such.
std::optional<Circuit> synthesise_tied(const Transducer& loop, const Circuit& general, const Tuning& tuning,
                                       Meter& meter);

}  // namespace bitloom::boolx
