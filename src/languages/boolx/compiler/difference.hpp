// Compares the state that compiled code has left with a plain machine's.

#pragma once

#include "languages/boolx/compiler/interpreter.hpp"
#include "languages/boolx/machine.hpp"
#include "languages/guest.hpp"

namespace bitloom::boolx {

std::optional<Difference> difference_between(const Interpreter& ours, const PlainMachine& plain, const Code& code);

}  // namespace bitloom::boolx
