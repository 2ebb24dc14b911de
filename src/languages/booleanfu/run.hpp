// Runs a netlist on one input. The plain machine reads and prints through the same two functions.

#pragma once

#include <cstddef>

#include "languages/booleanfu/netlist.hpp"
#include "runtime/memory.hpp"
#include "runtime/runtime.hpp"

namespace bitloom::booleanfu {

// Calls `read` with each input's index and `print` with each output and its value, in the program's order.
void evaluate(const Netlist& netlist, const auto& read, const auto& print, Meter& meter) {
    MeteredVector<std::uint8_t> values({0, 1}, meter);
    values.reserve(netlist.gates.size());
    const auto evaluate_up_to = [&](std::size_t end) {
        for (; values.size() < end; meter.spend()) {
            const Gate& gate = netlist.gates[values.size()];
            values.push_back(gate.is_logic() ? apply(gate.kind, values[gate.left], values[gate.right]) % 2 != 0
                                             : read(gate.left));
        }
    };
    for (const OutputPort& output : netlist.outputs) {
        evaluate_up_to(output.gates_before);
        meter.spend();
        print(output, value_of(netlist.bits(output), [&](Wire wire) { return values[wire]; }));
    }
    evaluate_up_to(netlist.gates.size());
}

void run_netlist(const Netlist& netlist, const Source& source, Runtime& runtime);

// Takes the bit for the input of this index, and prompts if that means waiting. Bad input is left unread.
bool read_bit(const Netlist& netlist, std::size_t input, const Source& source, Runtime& runtime);
void print_bit(bool bit, Output& output);

}  // namespace bitloom::booleanfu
