// A circuit as operations on strips, simplified by what stays the same in the middle of long values. The adder of
// wide/transducer.hpp has a dozen signals, most of them about where its values end. Where both go on, this is left:
//
//     s2 = load a;   s3 = load b;   s4 = sum(s2, s3), straight into b;   no exit

#pragma once

#include <optional>
#include <vector>

#include "languages/boolx/runtime/circuit.hpp"
#include "languages/boolx/runtime/streams.hpp"
#include "languages/boolx/runtime/strips.hpp"

namespace bitloom::boolx {

// A bit for each variable of a circuit: the state itself, or whether an input is anything but 0.
using Variables = std::uint32_t;

struct Schedule {
    using Strip = std::uint16_t;

    struct Load {
        std::size_t tap;
        std::size_t stream;
        Strip into;
    };
    struct Operation {
        StripOp op;
        Strip out;
        Strip a;
        Strip b;
        Variables state = 0;     // its own bit of that, if it has one
        bool last_word = false;  // nothing reads more of it, as with a scratch cell that each round overwrites
    };
    struct Output {
        std::size_t stream;
        Strip from;
        bool direct;  // the operation that makes the strip may write to the stream itself
    };

    bool serves(Variables variables) const { return (variables & asked) == answers; }

    Variables asked = 0;  // those that it depends on
    Variables answers = 0;
    Strip strips = 0;
    std::vector<Load> loads;
    std::vector<Operation> operations;
    std::vector<Output> outputs;
    std::optional<Strip> exit;  // unless there is none
    bool exits_at_once = false;

    // The circuit's table is walked after so many of the operations. Its bits of state have consecutive strips.
    std::size_t before_table = 0;
    std::vector<Strip> table_inputs;
    Strip table_states = 0;
};

Schedule make_schedule(const std::vector<Stream>& streams, const std::vector<Tap>& taps, const Circuit& circuit,
                       Variables variables, const Tuning& tuning);

}  // namespace bitloom::boolx
