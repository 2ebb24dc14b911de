// What tables, modules and drawings call a circuit's inputs and outputs.

#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "languages/booleanfu/netlist.hpp"

namespace bitloom::booleanfu {

// Rewrites a name so that a format allows it. The result must stay legal with `_2` after it.
using Spelling = std::string (*)(std::string_view name);

// The inputs' names and then the outputs', all different. A port that the program does not name is `in3` or `out1`,
// and a name that is taken gets `_2`, `_3`… Names that need no change are served first. The memory stays held.
std::vector<std::string> port_names(const Netlist& netlist, Spelling spell, Meter& meter);
// The same for ports that are no program's. `own` gives a port's name, which is empty if it has none.
std::vector<std::string> port_names(std::size_t inputs, std::size_t outputs,
                                    const std::function<std::string_view(std::size_t port)>& own, Spelling spell,
                                    Meter& meter);

// The program's name for a port, counted as above.
NameId own_name(const Netlist& netlist, std::size_t port);

// An ASCII character in at most three visible ones: `A`, `SP`, `LF`.
std::string character_name(unsigned code);

}  // namespace bitloom::booleanfu
