// Compares the state that compiled code has left with a plain machine's.

#pragma once

#include "languages/bologna/machine.hpp"
#include "languages/guest.hpp"

namespace bitloom::bologna {

inline std::optional<Difference> difference_between(const State& ours, const PlainMachine& machine, const Code& code) {
    constexpr std::int64_t nearby = 16;  // cells that tell most states apart, without a look at the whole tape
    const State& plain = machine.state;
    if (ours.command != plain.command || machine.is_within_command()) return {{"command", ours.command}};
    if (ours.pointer != plain.pointer) return {{"pointer", ours.pointer, 1}};
    for (std::uint32_t open = machine.open_block(); open != Block::none; open = code.blocks[open].parent) {
        const Block& block = code.blocks[open];
        if (code.commands[block.open].op == Op::open_for && ours.counts[block.depth] != plain.counts[block.depth])
            return {{"count at depth", block.depth, 2}};
    }
    for (std::int64_t cell = ours.pointer - nearby; cell <= ours.pointer + nearby; ++cell) {
        if (ours.tape.peek(cell) != plain.tape.peek(cell)) return {{"cell", cell, 3}};
    }
    if (const auto cell = ours.tape.mismatch(plain.tape)) return {{"cell", *cell, 4}};
    return std::nullopt;
}

}  // namespace bitloom::bologna
