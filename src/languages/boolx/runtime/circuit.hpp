// A word-wide loop as formulas on words, in which bit j belongs to round j. wide/ makes them.

#pragma once

#include <cstdint>
#include <utility>
#include <vector>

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
        carry,     // state that becomes the majority of itself, a and b: an addition, or a shift if a is b
        toggle,    // state that becomes (state and a) xor b: a prefix scan
        tabled,    // state that depends on other such state: a table
    };

    Kind kind = Kind::zero;
    std::size_t a = 0;
    std::size_t b = 0;
    std::size_t variable = 0;

    bool is_gate() const { return kind >= Kind::inverse && kind <= Kind::exclusion; }
    bool is_changing_state() const { return kind >= Kind::carry; }
};

// Each round of a toggle turns its state into (state & keeps) ^ flips. Two such steps make another, so composing
// neighbours six times over gives every round the effect of all up to it.
template <typename Word>
[[gnu::always_inline]] inline void compose_rounds(Word& keeps, Word& flips) {
    for (int distance = 1; distance < 64; distance *= 2) {
        flips = flips ^ (keeps & flips << distance);
        keeps = keeps & ~(~keeps << distance);
    }
}

// Steps the state bits that no formula serves through several rounds at a time.
struct StateTable {
    static constexpr std::size_t most_inputs = 4;
    static constexpr std::size_t most_bits = 6;

    std::vector<std::size_t> inputs;     // signals
    std::vector<std::size_t> variables;  // the state's bits, lowest first
    unsigned rounds = 0;                 // in one step
    // By the state, then `rounds` bits of each input. Byte i holds state bit i in those rounds; the last byte holds the
    // state after them.
    std::vector<std::uint64_t> steps;
};

// The variables are the transducer's taps, then the bits of a code for its head.
struct Circuit {
    std::vector<Signal> signals;
    std::size_t exit = 0;              // 1 where the round is none of the transducer's
    std::vector<std::size_t> outputs;  // by stream, for those that write
    std::vector<std::size_t> head_codes;
    std::size_t variables = 0;
    StateTable table;
    // Pairs of state bits that it takes to be equal, as they then stay. The second has no signal.
    std::vector<std::pair<std::size_t, std::size_t>> ties;
};

}  // namespace bitloom::boolx
