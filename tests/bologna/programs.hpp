// Random programs in both dialects, rich in the shapes that the optimiser looks for. Each ends by printing the cells
// round the pointer, and those at both ends of Bologna's memory.

#pragma once

#include <string>

#include "support/engines.hpp"

namespace bitloom::test {

struct TapeProgram {
    std::string source;
    LoadOptions options;
    std::string input;
};

TapeProgram random_brainfuck(Dice& dice);
TapeProgram random_bologna(Dice& dice);

}  // namespace bitloom::test
