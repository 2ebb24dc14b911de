// From steps to IR.
//
// brainfuck's tape has no end, and yet its code has no bounds checks. Each loop spends as much fuel as it moves bytes,
// and each refuelling makes the tape reach further than the fuel does, so the check for the timeout is the bounds
// check.

#pragma once

#include <cstdint>
#include <vector>

#include "ir/ir.hpp"
#include "languages/bologna/compiler/steps.hpp"
#include "languages/bologna/machine.hpp"

namespace bitloom::bologna {

// The pointer register holds a cell's address.
struct TapeContext : ir::Context {
    TapeContext(const Code& code, Runtime& runtime, State& state) : Context(runtime), code(code), state(state) {}

    // Sets the pointer register and the fuel.
    void start_at(std::int64_t cell);

    const Code& code;
    State& state;
    std::int64_t reach = 0;  // how many cells from the register the running code can touch without spending
};

// A place where compiled code hands over to the plain machine.
struct Exit {
    std::uint32_t command;
    Offset cell;                     // the language's pointer, from the register
    std::uint32_t last_guarded = 0;  // for a guard, the last command that it covers
    std::uint32_t taken = 0;
};

struct Lowered {
    ir::Function function;  // leaves with an index into `exits`
    MeteredVector<Exit> exits;
    std::int64_t reach;
};

// `for_registers` says whether the engine is quicker on temporaries than on cells.
Lowered lower(const Steps& steps, TapeContext& context, bool for_registers);

}  // namespace bitloom::bologna
