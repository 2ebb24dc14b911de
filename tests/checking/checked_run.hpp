// The checking mode. What a program prints shows little of what compiled code has done to it, so a plain machine runs
// alongside. Each time a unit hands back, that machine steps on until its whole state is the one that the unit has
// left. If it ends first, the unit has left a state that the program is never in.

#pragma once

#include <string>

#include "checking/outcome.hpp"
#include "checking/settings.hpp"

namespace bitloom::test {

// Runs a program on a backend, unchecked. `listing` gets the IR of all that it compiles.
Outcome tiered_outcome(const Trial& trial, const engines::Backend& backend, const Settings& settings,
                       std::string* listing = nullptr);

// The same in the checking mode, where a wrong state is an internal error.
Outcome checked_outcome(const Trial& trial, const engines::Backend& backend, const Settings& settings);

// The same on the IR's reference, which also holds every access to its bounds. `ran` gets the title of each unit that
// has run, and the line of each instruction that has.
Outcome reference_outcome(const Trial& trial, const ir::Target& target, const Settings& settings, std::string& ran);

}  // namespace bitloom::test
