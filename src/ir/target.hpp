// All that front ends and passes know of the engine that they work for.

#pragma once

#include <cstdint>

namespace bitloom::ir {

struct Target {
    // How many temporaries it can keep in registers: 6 to 64.
    std::uint32_t registers;
    // Cells narrower than this are worked on in place, since the engine does that as quickly as on a register.
    unsigned narrowest_promoted;
    // How many instructions it is worth running to be spared a branch that is hard to predict.
    int branch_cost;
    // Offsets from a register of up to this many bytes make the shortest code.
    std::int64_t short_offset;
    // How many bytes a search or a sweep takes at once, or 0 if each of the engine's instructions costs so much that
    // they pay on any stride and from the first cell on.
    int vector_bytes;
    // How many rounds of a tight loop are worth writing out.
    int unrolling;
};

}  // namespace bitloom::ir
