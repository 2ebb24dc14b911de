// A program has no loops and no branches, so the shape of its stack never depends on the input. Running it once with
// wires in place of bits finds every fault but bad input, and leaves the circuit that it describes.

#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "languages/booleanfu/names.hpp"
#include "languages/booleanfu/syntax.hpp"
#include "source/diagnostics.hpp"

namespace bitloom::booleanfu {

// The index of the gate that drives it. Wires 0 and 1 carry those constants.
using Wire = std::uint32_t;

constexpr Wire constant_wires = 2;
constexpr std::size_t character_bits = 7;

struct Gate {
    enum class Kind : std::uint8_t { constant, input, not_gate, and_gate, or_gate, xor_gate };

    Kind kind;
    Wire left = 0;          // for an input, its index; otherwise an earlier wire
    Wire right = 0;         // the same again for a `¬`
    NameId name = no_name;  // the first name to take its result

    bool is_logic() const { return kind >= Kind::not_gate; }
};

// An `i`.
struct InputPort {
    Wire wire;
    Span span;
};

// An `o` or a `U`.
struct OutputPort {
    std::uint32_t first;  // in Netlist::printed
    Wire gates_before;    // how many gates, inputs among them, come before it in the program
    NameId name;
    bool character;
};

// Everything is in the program's order. The names refer to the source.
struct Netlist {
    Names names;
    std::vector<Gate> gates{};
    std::vector<InputPort> inputs{};
    std::vector<OutputPort> outputs{};
    std::vector<Wire> printed{};

    // Lowest first.
    std::span<const Wire> bits(const OutputPort& output) const {
        return {&printed[output.first], output.character ? character_bits : 1};
    }

    // The same for every input.
    std::size_t printed_bytes() const;
};

// Throws the first error, and warns of gates whose results go nowhere.
Netlist resolve(const Source& source, Warnings& warnings, Meter& meter);

// How things stand after a command.
struct Resolved {
    std::size_t depth;  // of the stack
    NameId name;        // the one that the command is, if any
    bool waits;         // whether that name now waits for its value
};

// Resolves a program again, and tells of each command in the order in which they run.
using Tracer = std::function<void(const Command&, const Resolved&)>;
void trace(const Source& source, Meter& meter, const Tracer& tracer);

// What a logic gate makes of its operands, bit by bit.
template <typename Bits>
Bits apply(Gate::Kind kind, const Bits& left, const Bits& right) {
    switch (kind) {
        case Gate::Kind::and_gate: return left & right;
        case Gate::Kind::or_gate: return left | right;
        case Gate::Kind::xor_gate: return left ^ right;
        default: return ~left;
    }
}

// The number on an output's wires, given the bit on each.
unsigned value_of(std::span<const Wire> wires, const auto& bit_on) {
    unsigned value = 0;
    for (std::size_t place = 0; place < wires.size(); ++place)
        value |= static_cast<unsigned>(bit_on(wires[place])) << place;
    return value;
}

}  // namespace bitloom::booleanfu
