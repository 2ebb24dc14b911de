// A transducer as formulas on words, in which bit j belongs to round j.
//
// Whatever depends only on a round's own variables is a bitwise formula. The difficulty is the state, which each round
// hands to the next. But taken one at a time, in the right order, state bits nearly always turn out to be of a kind
// that a machine word computes for 64 rounds at once.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "languages/boolx/wide/transducer.hpp"

namespace bitloom::boolx {

// `a` and `b` are earlier signals. A state signal is the value that its variable has at the start of each round.
struct Signal {
    enum class Kind : std::uint8_t {
        zero,
        input,  // a stream's tap
        inverse,
        conjunction,
        disjunction,
        difference,  // a and not b
        exclusion,   // a xor b

        sum,  // the addition that the carry signal a comes from

        constant,  // state that no round changes
        delay,     // state that becomes a: a shift
        carry,     // state that becomes the majority of itself, a and b: an addition
        toggle,    // state that becomes (state and a) xor b: a prefix scan
        tabled,    // state that depends on other such state: a table
    };

    Kind kind = Kind::zero;
    std::size_t a = 0;
    std::size_t b = 0;
    std::size_t variable = 0;

    bool is_gate() const { return kind >= Kind::inverse && kind <= Kind::exclusion; }
    bool is_changing_state() const { return kind >= Kind::delay; }
};

// The variables are the transducer's taps, then the bits of a code for its head.
struct Circuit {
    std::vector<Signal> signals;
    std::size_t exit = 0;              // 1 where the round is none of the transducer's
    std::vector<std::size_t> outputs;  // by stream, for those that write
    std::vector<std::size_t> head_codes;
    std::size_t variables = 0;
    StateTable table;
};

// Nothing if the transducer has too many variables, or too much state that needs a table.
std::optional<Circuit> synthesise(const Transducer& loop, Meter& meter);

}  // namespace bitloom::boolx
