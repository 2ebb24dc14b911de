// Programs that have no shape in common, but are sure to end: their loops sweep, count, or read a byte each round.

#pragma once

#include "checking/dice.hpp"
#include "checking/outcome.hpp"

namespace bitloom::test {

// Scans and sweeps of several strides, to and fro over all the lanes of a field that has few zeros.
Trial random_fields(Dice& dice);
// Bologna's for loops round and inside everything else, with divisions that may fault in any round.
Trial random_for_loops(Dice& dice);

}  // namespace bitloom::test
