// A circuit's truth table, as a stream of text.

#pragma once

#include "languages/booleanfu/netlist.hpp"
#include "runtime/runtime.hpp"

namespace bitloom::booleanfu {

enum class TableFormat { aligned, csv };

// Prints a header, of inputs and then outputs, and a row for every input, counting up from all zeros with the first
// input as the highest digit. However many rows there are, only the runtime's limits stop it.
void write_table(const Netlist& netlist, TableFormat format, Runtime& runtime);

}  // namespace bitloom::booleanfu
