#pragma once

#include "languages/bologna/code.hpp"

namespace bitloom::bologna {

// Warns of numbers separated from their commands, commands that must fault, and loops that cannot end.
void lint(const Code& code, Warnings& warnings, Meter& meter);

}  // namespace bitloom::bologna
