// Loops such as `[->++<]`, which only add constants, come back, and count their cell to 0 in steps of one. They are too
// common, and too simple, to be worth any analysis.

#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "languages/bologna/code.hpp"

namespace bitloom::bologna {

struct CopyLoop {
    std::span<const Command> body;
    std::uint64_t direction;  // the cell's value times this is the number of rounds
    std::int64_t lowest;      // where the pointer goes
    std::int64_t highest;
};

// Gives `add` each offset, and what a round of a copy loop's body adds there.
void for_each_addition(std::span<const Command> body, const auto& add) {
    std::int64_t at = 0;
    for (const Command& command : body) {
        if (command.op == Op::left || command.op == Op::right) {
            at += command.signed_value();
        } else {
            add(at, static_cast<std::uint64_t>(command.signed_value()));
        }
    }
}

inline std::optional<CopyLoop> as_copy_loop(const Code& code, const Block& block) {
    constexpr std::uint32_t longest = 64;  // bounds the observer's work; a longer one is a sum like any other
    constexpr std::int64_t farthest = INT16_MAX;
    if (code.commands[block.open].op != Op::open_while || block.close - block.open > longest) return std::nullopt;
    CopyLoop loop{std::span(code.commands).subspan(block.open + 1, block.close - block.open - 1), 0, 0, 0};
    std::int64_t at = 0;
    std::int64_t step = 0;
    for (const Command& command : loop.body) {
        const bool moves = command.moves_by_constant();
        if (!moves && !command.adds_constant()) return std::nullopt;
        if (moves || at == 0) (moves ? at : step) += command.signed_value();
        loop.lowest = std::min(loop.lowest, at);
        loop.highest = std::max(loop.highest, at);
    }
    if (at != 0 || (step != 1 && step != -1) || loop.highest - loop.lowest > farthest) return std::nullopt;
    loop.direction = static_cast<std::uint64_t>(-step);
    return loop;
}

}  // namespace bitloom::bologna
