// The native engine: IR to the processor's own code, through AsmJit's assembler.

#pragma once

#include <vector>

#include "engines/engine.hpp"

namespace bitloom::engines::native {

// With all that the processor offers, and, if that is more, with only what every one of its family does.
std::vector<Backend> backends();

}  // namespace bitloom::engines::native
