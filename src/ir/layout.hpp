// What engines and the listing share in going through a finished function.

#pragma once

#include <vector>

#include "ir/ir.hpp"

namespace bitloom::ir {

// The blocks in the order that they are laid out: the cold ones last.
std::vector<BlockId> layout(const Function& function);

// A jump or a branch, in straight code: a conditional jump, if any, and then another unless that would go to the next
// block.
struct Exits {
    BlockId taken;  // or no_block
    Condition condition;
    BlockId otherwise;
};
Exits exits_of(const Block& block, BlockId next);

// The low bytes of a sum depend on its operands' low bytes alone, so a narrow register need not be extended for a
// result that is no wider. This gives all such sources their full 8 bytes.
Instruction with_raw_sources(Instruction instruction);

}  // namespace bitloom::ir
