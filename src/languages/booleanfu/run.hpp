// Runs a netlist on one input. The plain machine reads and prints through the same two functions.

#pragma once

#include <cstddef>

#include "languages/booleanfu/netlist.hpp"
#include "runtime/runtime.hpp"

namespace bitloom::booleanfu {

void run_netlist(const Netlist& netlist, const Source& source, Runtime& runtime);

// Takes the bit for the input of this index, and prompts if that means waiting. Bad input is left unread.
bool read_bit(const Netlist& netlist, std::size_t input, const Source& source, Runtime& runtime);
void print_bit(bool bit, Output& output);

}  // namespace bitloom::booleanfu
