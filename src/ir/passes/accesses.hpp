// Which slots are about to be used, and which have just been. promote_cells decides by this what is worth a register.
// Nothing here has to be exact: only the nearest few slots count, and rare paths do not.

#pragma once

#include <vector>

#include "ir/graph.hpp"
#include "ir/target.hpp"

namespace bitloom::ir {

struct Access {
    Operand slot{};
    bool read = false;  // looking ahead: before it is written
    bool written = false;
};

// The nearest comes last.
using Accesses = std::vector<Access>;

// Neither read nor written, if the list does not have the slot.
Access access_to(const Accesses& accesses, const Operand& slot);

class Forecast {
public:
    Forecast(const Function& function, const Lists& predecessors, const Target& target);

    bool promotes(const Operand& operand) const;

    const Accesses& ahead_of(BlockId block) const { return ahead_[block]; }
    // What a round of the loop with this header leaves behind, as the next round names it.
    Accesses carried_into(BlockId header) const;

    // For each slot that the block's instructions name, from the last target back to the first source: what happens to
    // it after that mention.
    Accesses after_each_mention(BlockId block) const;

private:
    Accesses look_ahead(BlockId block, Accesses* mentions) const;
    Accesses look_back(BlockId block) const;
    Accesses merged(BlockId block, std::span<const BlockId> neighbours, const std::vector<Accesses>& lists) const;
    Access& touch(Accesses& accesses, const Operand& slot) const;

    const Function& function_;
    const Lists& predecessors_;
    const Target& target_;
    std::vector<Accesses> ahead_;   // by block: from its start
    std::vector<Accesses> behind_;  // from its end
};

}  // namespace bitloom::ir
