#pragma once

#include "languages/boolx/code.hpp"

namespace bitloom::boolx {

// Warns of commands that fault whenever they are reached, commands that cannot be reached, named jumps that miss their
// labels, stray braces, and prose that runs.
void lint(const Code& code, Warnings& warnings, Meter& meter);

}  // namespace bitloom::boolx
