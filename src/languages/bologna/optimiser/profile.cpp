#include "languages/bologna/optimiser/profile.hpp"

#include <algorithm>

#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

// The cells that a round is likely to use: those that it passes if it enters each inner block once. Where such a block
// moves the pointer, their neighbours count too.
std::vector<Offset> cells_to_watch(const Code& code, const Block& loop, std::int64_t pointer, const Tuning& tuning) {
    constexpr std::int64_t farthest = 4096;  // so that offsets do not overflow
    const Offset margin = tuning.watch_margin;
    if (loop.close - loop.open > tuning.longest_watched) return {};
    std::vector<Offset> cells{0};
    std::vector<std::int64_t> opened_at;
    std::int64_t at = 0;
    bool nests = false;
    bool drifts = false;
    const auto watch = [&](std::int64_t offset) {
        cells.push_back(static_cast<Offset>(std::clamp(offset, -farthest, farthest)));
    };
    for (const Command& command : std::span(code.commands).subspan(loop.open + 1, loop.close - loop.open - 1)) {
        const bool moves = command.op == Op::left || command.op == Op::right;
        if (moves && command.operand().constant()) at += command.signed_value();
        if (command.op == Op::seek && command.operand().constant()) at = command.value - pointer;
        if (!moves) watch(at);
        if (opens(command.op)) opened_at.push_back(at);
        if (closes(command.op)) {
            nests = true;
            drifts = drifts || opened_at.back() != at;
            opened_at.pop_back();
        }
    }
    if (!nests) return {};
    if (drifts) {
        ranges::sort(cells);
        const Offset lowest = cells.front();
        const Offset highest = cells.back();
        for (Offset cell = std::max(lowest, -4 * margin) - margin; cell <= std::min(highest, 4 * margin) + margin;
             ++cell)
            watch(cell);
    }
    ranges::sort(cells);
    cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
    return cells.size() <= tuning.most_watched ? cells : std::vector<Offset>{};
}

}  // namespace

Profile::Profile(const Code& code, const Tuning& tuning, Meter& meter)
    : tuning(tuning),
      code_(code),
      lease_(meter),
      by_block_(code.blocks.size(), nullptr, meter),
      records_(meter),
      edges_(code.size(), false, meter) {}

void Profile::age() {
    for (BlockProfile& each : records_) {
        each.old_entries = each.entries;
        each.old_rounds = each.rounds;
    }
}

bool Profile::is_short(std::uint32_t block) const {
    return code_.blocks[block].close - code_.blocks[block].open <= tuning.short_block;
}

void Profile::see_round(std::uint32_t block, const State& state, bool first) {
    BlockProfile& profile = record(block);
    if (first && profile.entries++ == 0) explore(block);
    if (profile.rounds++ == tuning.unwatched_rounds) {
        const std::vector<Offset> cells = cells_to_watch(code_, code_.blocks[block], state.pointer, tuning);
        lease_.resize(lease_.bytes() + cells.size() * sizeof(CellProfile));
        profile.cells.reserve(cells.size());
        for (const Offset cell : cells) profile.cells.push_back({cell});
    }
    for (CellProfile& watched : profile.cells) {
        Steadiness& steadiness = first ? watched.first : watched.later;
        if (!watched.is_flag && steadiness.varies()) continue;
        const std::uint64_t value = state.tape.peek(state.pointer + watched.cell);
        steadiness.see(value);
        watched.is_flag = watched.is_flag && value <= 1;
    }
}

// Counts a block's commands for it and for the blocks round it, which have counted a short one already.
void Profile::explore(std::uint32_t block) {
    const Block& explored = code_.blocks[block];
    std::int64_t commands = explored.close - explored.open + 1;
    if (is_short(block)) {
        record(block).commands = commands;
        return;
    }
    for (std::uint32_t i = explored.open + 1; i < explored.close; ++i) {
        const Command& command = code_.commands[i];
        if (!opens(command.op)) continue;
        const Block& inner = code_.block(command);
        if (!is_short(static_cast<std::uint32_t>(command.value))) commands -= inner.close - inner.open + 1;
        i = inner.close;
    }
    for (std::uint32_t level = 0; level < tuning.deepest && block != Block::none; ++level) {
        record(block).commands += commands;
        block = code_.blocks[block].parent;
    }
}

}  // namespace bitloom::bologna
