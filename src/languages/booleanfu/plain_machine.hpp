// BooleanFu's definition: a stack of bits and a set of names, changed one command at a time.

#pragma once

#include <memory>

#include "languages/booleanfu/netlist.hpp"
#include "languages/machine.hpp"
#include "runtime/runtime.hpp"

namespace bitloom::booleanfu {

// That the netlist exists shows that no command but `i` can fault. The machine takes only names from it, never gates.
std::unique_ptr<Machine> start_machine(const Source& source, const Netlist& netlist, Runtime& runtime);

}  // namespace bitloom::booleanfu
