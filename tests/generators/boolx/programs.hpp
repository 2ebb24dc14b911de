// Random BoolX programs.

#pragma once

#include <string>

#include "checking/dice.hpp"

namespace bitloom::test {

std::string select_label(int label);
// Appends so many bits to a cell.
std::string random_bits(Dice& dice, int length);

// Any commands at all, mostly well nested, with jumps and calls.
std::string random_boolx(Dice& dice);

// Fills some cells with up to `most_bits`, runs a loop of the kind that becomes word-wide, and now and then prints
// every cell's bits and where its cursor is.
std::string random_transducer(Dice& dice, int most_bits);

// Adds two values of up to `most_bits` with a carry that is null or 1, though it may start as 0.
std::string random_adder(Dice& dice, int most_bits);

// Ripples, tests for zero and comparisons with constants in several styles, some damaged, on bytes of the input.
std::string random_chains(Dice& dice);

// Small functions that call each other and themselves, and pass values that are now and then long.
std::string random_calls(Dice& dice);

}  // namespace bitloom::test
