// What running a program has shown, and what the compiler makes of that.

#pragma once

#include <cstdint>
#include <optional>

#include "languages/bologna/code.hpp"
#include "runtime/memory.hpp"

namespace bitloom::bologna {

// The commands to compile: the whole program, or one loop that the plain machine has just entered.
struct Region {
    std::uint32_t begin;
    std::uint32_t end;
    bool whole_program = false;
    std::optional<std::int32_t> pointer{};  // on entry, if the code may count on it
};

struct Profile {
    explicit Profile(const Code& code, Meter& meter)
        : entered(code.blocks.size(), false, meter),
          fenced(code.blocks.size(), false, meter),
          stops(code.size(), false, meter) {}

    // By block.
    MeteredVector<bool> entered;
    MeteredVector<bool> fenced;  // it runs close to an edge of Bologna's memory, so it needs a guard of its own
    // By command: a move that has been stopped by an edge.
    MeteredVector<bool> stops;

    // A long block that has never run is left to the plain machine.
    bool leaves_out(const Code& code, const Region& region, const Command& open) const {
        constexpr std::uint32_t short_block = 24;
        const Block& block = code.block(open);
        return !region.whole_program && block.close - block.open > short_block && !entered[open.value];
    }
};

}  // namespace bitloom::bologna
