#include "languages/bologna/compiler/observer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <utility>

#include "languages/bologna/optimiser/copy_loop.hpp"

namespace bitloom::bologna {

Observer::Observer(const Code& code, const Tuning& tuning, Runtime& runtime)
    : machine(code, runtime),
      profile(code, tuning, runtime.meter),
      code_(code),
      meter_(runtime.meter),
      rounds_(code.deepest, meter_),
      copyings_(code.blocks.size(), meter_),
      hurry_(std::array{&Observer::hurry<std::uint8_t>, &Observer::hurry<std::uint16_t>,
                        &Observer::hurry<std::uint32_t>,
                        &Observer::hurry<std::uint64_t>}[std::countr_zero(code.rules.cell_bytes)]) {}

std::optional<engines::Guest::Arrival> Observer::run() {
    constexpr std::int64_t event_work = 3;  // what noting one costs, in steps
    const std::int64_t started = clock_;
    while (true) {
        (this->*hurry_)();
        if (state_.command == code_.size()) return std::nullopt;
        const auto [index, commands_run, ended] = machine.run_until_event();
        if (ended) return std::nullopt;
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
        // A copy loop gets here after a command that only the machine runs, or if its cells have yet to be made.
        if (first && enters && repeat_in_hurry(index)) continue;
        if (first && (enters || profile.has_record(site))) ++profile.record(site).tests;
        if (!enters) continue;

        Round& round = rounds_[block.depth];
        round = {state_.pointer, clock_, first ? 1 : round.number + 1};
        profile.see_round(site, state_, first);
        BlockProfile& seen = profile.record(site);
        seen.most_rounds = std::max(seen.most_rounds, round.number);
        if (command.op != Op::open_query) return {{site, clock_ - started, std::exchange(seen.heat, 0)}};
    }
}

// Goes back to the start of a copy loop, and makes its cells.
bool Observer::repeat_in_hurry(std::uint32_t open) {
    const Copying& loop = copying(static_cast<std::uint32_t>(code_.commands[open].value));
    const std::int64_t lowest = state_.pointer + loop.lowest;
    const std::int64_t highest = state_.pointer + loop.highest;
    if (loop.direction == 0 || !code_.rules.has_cell(lowest) || !code_.rules.has_cell(highest)) return false;
    state_.tape.cover(lowest, highest);
    state_.command = open;
    return true;
}

// Takes what there is nothing to learn from, faster than the machine would: additions, moves among the cells that
// exist, loops that are skipped, and copy loops. There may be thousands of those, and none is worth a unit of its own.
template <typename Cell>
void Observer::hurry() {
    const Command* const commands = code_.commands.data();
    const std::uint32_t end = code_.size();
    const bool endless = code_.rules.edge == Edge::none;
    const std::int64_t first = endless ? state_.tape.first() : 0;
    const std::int64_t last = std::min(state_.tape.last(), endless ? INT64_MAX : code_.rules.tape_size - 1);
    std::int64_t pointer = state_.pointer;
    Cell* cell = reinterpret_cast<Cell*>(state_.tape.address(pointer));
    std::uint32_t next = state_.command;
    std::uint32_t work = 0;
    for (; next < end; ++next, ++work) {
        const Command command = commands[next];
        if (command.op == Op::open_while) {
            const auto index = static_cast<std::uint32_t>(command.value);
            const Block& block = code_.blocks[index];
            if (*cell != 0) {
                const Copying& loop = copying(index);
                if (loop.direction == 0 || pointer + loop.lowest < first || pointer + loop.highest > last) break;
                const std::uint64_t rounds = std::uint64_t{*cell} * static_cast<std::uint64_t>(loop.direction);
                for_each_addition({commands + next + 1, block.close - next - 1},
                                  [&](std::int64_t at, std::uint64_t amount) {
                                      cell[at] = static_cast<Cell>(cell[at] + rounds * amount);
                                  });
                work += block.close - next;
            } else if (profile.has_record(index)) {
                ++profile.record(index).tests;
            }
            next = block.close;
        } else if (command.moves_by_constant()) {
            const std::int64_t distance = command.signed_value();
            if (pointer + distance < first || pointer + distance > last) break;
            pointer += distance;
            cell += distance;
        } else if (command.adds_constant()) {
            *cell = static_cast<Cell>(*cell + static_cast<std::uint64_t>(command.signed_value()));
        } else {
            break;
        }
    }
    state_.pointer = pointer;
    state_.command = next;
    clock_ += work / 2;
    meter_.spend(work);
}

const Observer::Copying& Observer::copying(std::uint32_t block) {
    Copying& copying = copyings_[block];
    if (std::exchange(copying.known, true)) return copying;
    if (const auto loop = as_copy_loop(code_, code_.blocks[block])) {
        copying = {static_cast<std::int16_t>(loop->lowest), static_cast<std::int16_t>(loop->highest),
                   static_cast<std::int8_t>(loop->direction), true};
    }
    return copying;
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
