// Random programs in both dialects, rich in the shapes that the optimiser looks for. Each ends by showing the cells
// round the pointer, and those at both ends of Bologna's memory.

#pragma once

#include <string>

#include "checking/dice.hpp"
#include "checking/outcome.hpp"

namespace bitloom::test {

std::string walk(int distance);
std::string add(int amount);
// Goes to a cell, runs the code, and comes back.
std::string near(int offset, const std::string& code);
// With --hash, shows the pointer and every bit of the cells from so far left of it to so far right.
std::string show_cells(int left, int right);
LoadOptions random_brainfuck_options(Dice& dice);
// As brainfuck or, near an edge of its memory, as Bologna. It ends by showing so many cells on either side.
Trial in_either_dialect(const std::string& code, int width, std::string input, Dice& dice);

Trial random_brainfuck(Dice& dice);
Trial random_bologna(Dice& dice);

}  // namespace bitloom::test
