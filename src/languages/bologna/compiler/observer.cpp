#include "languages/bologna/compiler/observer.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "languages/bologna/optimiser/copy_loop.hpp"

namespace bitloom::bologna {

Observer::Observer(const Code& code, Runtime& runtime)
    : machine(code, runtime), profile(code, runtime.meter), code_(code), rounds_(code.deepest, runtime.meter) {}

std::optional<engines::Guest::Arrival> Observer::run() {
    constexpr std::int64_t event_work = 3;
    const std::int64_t started = clock_;
    while (state_.command < code_.size()) {
        const auto [index, commands_run] = machine.run_until_event();
        const Command& command = code_.commands[index];
        clock_ += commands_run + event_work;
        if (!is_bracket(command.op)) {
            profile.see_edge(index);
            continue;
        }
        const auto site = static_cast<std::uint32_t>(command.value);
        const Block& block = code_.blocks[site];
        const bool first = opens(command.op);
        const bool enters = state_.command <= block.close;
        if (!first) end_round(site);
        if (first && enters && run_copy_loop(block)) continue;
        if (first && (enters || profile.has_record(site))) ++profile.record(site).tests;
        if (!enters) continue;

        Round& round = rounds_[block.depth];
        round = {state_.pointer, clock_, first ? 1 : round.number + 1};
        profile.see_round(site, state_, first);
        BlockProfile& seen = profile.record(site);
        seen.most_rounds = std::max(seen.most_rounds, round.number);
        if (command.op != Op::open_query) return {{site, clock_ - started, std::exchange(seen.heat, 0)}};
    }
    return std::nullopt;
}

// There may be thousands of these, each with thousands of rounds, and none is worth a unit of its own.
bool Observer::run_copy_loop(const Block& block) {
    const auto loop = as_copy_loop(code_, block);
    const std::int64_t pointer = state_.pointer;
    if (!loop || !code_.rules.has_cell(pointer + loop->lowest) || !code_.rules.has_cell(pointer + loop->highest))
        return false;
    Tape& tape = state_.tape;
    tape.cover(pointer + loop->lowest, pointer + loop->highest);
    const std::uint64_t rounds = tape.get(pointer) * loop->direction;
    loop->for_each_addition([&](std::int64_t offset, std::uint64_t amount) {
        tape.set(pointer + offset, tape.get(pointer + offset) + rounds * amount);
    });
    state_.command = block.close + 1;
    clock_ += block.close - block.open;
    return true;
}

// The move that most rounds make is found by Boyer and Moore's vote.
void Observer::end_round(std::uint32_t block) {
    const Round& round = rounds_[code_.blocks[block].depth];
    BlockProfile& seen = profile.record(block);
    seen.heat += clock_ - round.clock;
    if (!round.pointer) return;
    const std::int64_t move = state_.pointer - *round.pointer;
    if (seen.move_lead == 0) seen.move = move;
    seen.move == move ? ++seen.move_lead : --seen.move_lead;
}

void Observer::skip_to_end(std::uint32_t loop, std::int64_t work) {
    clock_ += work;
    BlockProfile& seen = profile.record(loop);
    if (seen.move == 0) return;
    const Round& round = rounds_[code_.blocks[loop].depth];
    const auto unseen =
        static_cast<std::uint64_t>(std::max<std::int64_t>((state_.pointer - *round.pointer) / seen.move - 1, 0));
    seen.rounds += unseen;
    seen.most_rounds = std::max(seen.most_rounds, round.number + unseen);
}

void Observer::skip_into(std::uint32_t loop, std::uint32_t block, std::int64_t work) {
    clock_ += work;
    for (;; block = code_.blocks[block].parent) {
        rounds_[code_.blocks[block].depth] = {std::nullopt, clock_};
        if (block == loop) return;
    }
}

}  // namespace bitloom::bologna
