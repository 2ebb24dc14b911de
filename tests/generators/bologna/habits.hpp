// Programs that get hot on one kind of input and then meet another, so that every guess about them fails in the end.

#pragma once

#include "checking/dice.hpp"
#include "checking/outcome.hpp"

namespace bitloom::test {

// Counting loops, ladders and conditions inside each other, on a few cells.
Trial random_nests(Dice& dice);
// The same about the ends of a tape that has them, which may be too long to be made at once.
Trial random_edges(Dice& dice);
// Bologna's operands on a few cells, with the pointer now known and now not.
Trial random_operands(Dice& dice);
// An array that grows and shrinks between trips along it, and may take the program far from where it began.
Trial random_arrays(Dice& dice);

}  // namespace bitloom::test
