// What compiled code and the host share.
//
// An endless tape has no bounds checks. Each loop spends as much fuel as it moves bytes, and each refuelling makes the
// tape reach further than the fuel does, so the check for the timeout is the bounds check.

#pragma once

#include <array>
#include <cstdint>

#include "ir/context.hpp"
#include "languages/bologna/machine.hpp"
#include "languages/bologna/optimiser/trails.hpp"

namespace bitloom::bologna {

// The pointer register holds a cell's address.
struct TapeContext : ir::Context {
    TapeContext(const Code& code, const Tuning& tuning, Runtime& runtime, State& state)
        : Context(runtime), code(code), tuning(tuning), state(state) {}

    // Sets the pointer register and the edges, and fills up the fuel.
    void start_at(std::int64_t cell);
    // Moves what has been spent of the fuel to the meter, and to `spent`.
    void settle();

    // On a tape with edges, the addresses of the first and the last cell that the code may use. The tape stays put.
    std::int64_t first = 0;
    std::int64_t last = 0;
    // How many more times shortcuts may fail before the code hands back, so that the profile can learn why.
    std::int64_t patience = 0;
    // The fuel that the profile stays good for. Past that, the code hands back at the head of a large loop.
    std::int64_t shelf_life = 0;
    // The addresses of each trail's first and last cell. Refuelling forgets them all, as the tape may move. So a jump
    // to one end needs no fuel: the pointer has been there on what it has spent.
    struct Trail {
        std::int64_t first = INT64_MAX;
        std::int64_t last = 0;
    };
    std::array<Trail, most_trails> trails{};
    // By depth in the region: the rounds that each open for loop has left, this one included.
    std::array<std::int64_t, deepest_nesting + 1> counts{};

    const Code& code;
    const Tuning& tuning;
    State& state;
    std::int64_t reach = 0;  // how many cells from the register the running code can touch without spending
    std::int64_t spent = 0;
    std::int64_t all_spent = 0;
};

}  // namespace bitloom::bologna
