// A circuit in the languages of other tools. Both forms keep every gate as the program has it.

#pragma once

#include <string_view>

#include "languages/booleanfu/netlist.hpp"
#include "runtime/runtime.hpp"

namespace bitloom::booleanfu {

// Prints a synthesisable Verilog-2001 module. Its ports are the inputs and then the outputs; a `U` is seven bits wide.
void write_verilog(const Netlist& netlist, std::string_view title, Runtime& runtime);

// Prints a Graphviz drawing, with the inputs on the left and the outputs on the right.
void write_dot(const Netlist& netlist, std::string_view title, Runtime& runtime);

}  // namespace bitloom::booleanfu
