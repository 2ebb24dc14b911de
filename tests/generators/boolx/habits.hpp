// Random BoolX programs that get hot, and then do what their profile has not seen.

#pragma once

#include "checking/dice.hpp"
#include "checking/outcome.hpp"

namespace bitloom::test {

// A loop that does a few jobs for each byte of its input. A few of the bytes make a value pass 64
// bits, move a cursor, lengthen the queue, or send a function another way.
Trial random_habits(Dice& dice);

// Keeps hundreds of cells, frames or queued values, each of which has been large or might have been. The plain machine
// needs a third of the trial's memory limit at most; an engine that kept all that it once had would need more than all.
Trial random_hoard(Dice& dice);

}  // namespace bitloom::test
