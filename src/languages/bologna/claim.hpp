// Bologna and brainfuck share the extension .bf, and the prose in a brainfuck file often reads as Bologna. What tells
// them apart is how many operands there are for the number of commands.

#pragma once

#include "languages/bologna/code.hpp"

namespace bitloom::bologna {

// Accepts the file if it is in this dialect.
Claim claim(const Source& source, Dialect dialect, Meter& meter);

}  // namespace bitloom::bologna
