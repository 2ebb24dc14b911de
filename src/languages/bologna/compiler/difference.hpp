// Compares the state that compiled code has left with a plain machine's.

#pragma once

#include "languages/bologna/machine.hpp"
#include "languages/guest.hpp"

namespace bitloom::bologna {

// The next command that is not a `[` or a `]` on a 0. A unit may hand back at the loop that ends a ladder, although the
// plain machine would have left the ladder on the same 0 some steps before.
inline std::uint32_t next_of(const State& state, const Code& code) {
    std::uint32_t next = state.command;
    while (next < code.size() && state.tape.get(state.pointer) == 0) {
        const Command& command = code.commands[next];
        if (command.op != Op::open_while && command.op != Op::close_while) break;
        next = code.block(command).close + 1;
    }
    return next;
}

inline std::optional<Difference> difference_between(const State& ours, const PlainMachine& machine, const Code& code) {
    constexpr std::int64_t nearby = 16;  // cells that tell most states apart, without a look at the whole tape
    const State& plain = machine.state;
    if (next_of(ours, code) != next_of(plain, code) || machine.is_within_command()) return {{"command", ours.command}};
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
