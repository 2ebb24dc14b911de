// The program cycles while moving right. Take two moments at which the pointer reaches a new cell, at the same command.
// If the cells that it went back to in between look the same from both, it does the same again, for ever, and each
// time leaves the same word behind.

#include <algorithm>
#include <utility>

#include "languages/boolshit/provers/provers.hpp"

namespace bitloom::boolshit {

bool prove_drift(const Round& round) {
    Runner& runner = round.runner;
    const std::uint64_t deadline = runner.steps() + round.effort;
    if (!run_to_new_cell(runner, deadline)) return false;
    const Bits tape = runner.tape();
    const std::uint64_t step = runner.steps();
    const std::uint32_t command = runner.command();

    std::uint64_t leftmost = runner.pointer();
    std::uint64_t size = tape.size();
    while (runner.steps() < deadline && runner.advance()) {
        leftmost = std::min(leftmost, runner.pointer());
        if (std::exchange(size, runner.tape().size()) == runner.tape().size() || runner.command() != command) continue;
        const std::uint64_t shift = size - tape.size();
        const std::uint64_t length = tape.size() - leftmost;
        if (agreement(tape, leftmost, runner.tape(), leftmost + shift, length, round.meter) != length) continue;
        MeteredVector<Repeater> trail(round.meter);
        trail.push_back({leftmost, slice(runner.tape(), leftmost, shift, round.meter)});
        return round.offer(Recurrence{Recurrence::Kind::drift, step, runner.steps() - step, std::move(trail)});
    }
    return false;
}

}  // namespace bitloom::boolshit
