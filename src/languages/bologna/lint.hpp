#pragma once

#include "languages/bologna/code.hpp"

namespace bitloom::bologna {

// Warns of numbers separated from their commands, commands that must fault, loops that cannot end, prose that
// runs, and input after a `!` that is not read.
void lint(const Code& code, Warnings& warnings, Meter& meter);

}  // namespace bitloom::bologna
