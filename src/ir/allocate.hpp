// Gives each temporary a home by linear scan: one of the machine's registers, or a numbered slot in memory.

#pragma once

#include <cstdint>

#include "ir/ir.hpp"

namespace bitloom::ir {

struct Allocation {
    // By register number. A home below the number of machine registers is one of those; the slots follow.
    MeteredVector<std::uint32_t> homes;
    std::uint32_t slots = 0;
};

// An instruction's target may share a home with an operand that is read there for the last time.
Allocation allocate(const Function& function, std::uint32_t machine_registers);

}  // namespace bitloom::ir
