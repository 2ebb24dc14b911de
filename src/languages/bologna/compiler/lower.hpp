// From the optimised tree to IR.

#pragma once

#include <cstdint>
#include <vector>

#include "ir/ir.hpp"
#include "languages/bologna/compiler/context.hpp"
#include "languages/bologna/optimiser/optimise.hpp"

namespace bitloom::bologna {

// A place where compiled code hands over to the plain machine.
struct Handover {
    std::uint32_t command;
    std::int64_t lag;                    // of the pointer register
    std::uint32_t block;                 // the innermost that is open there
    std::uint32_t blamed = Block::none;  // whose guess has failed
    std::uint32_t checked_to = 0;        // if cells are missing: the command after those that might visit them
    bool taken = false;
};

struct Lowered {
    ir::Function function;  // leaves with an index into `handovers`, of which the last is the region's end
    std::vector<Handover> handovers;
    std::int64_t reach;
};

Lowered lower(const Body& body, Job& job, const TapeContext& context);

}  // namespace bitloom::bologna
