// The program comes back to the very same state. As the rounds grow, one starts within the cycle and outlasts it.

#include "languages/boolshit/provers/provers.hpp"

namespace bitloom::boolshit {

bool prove_cycle(const Round& round) {
    Runner& runner = round.runner;
    const Bits tape = runner.tape();
    const std::uint64_t step = runner.steps();
    const std::uint64_t pointer = runner.pointer();
    const std::uint32_t command = runner.command();
    while (runner.steps() < step + round.effort && runner.advance() && runner.tape().size() == tape.size()) {
        if (runner.pointer() != pointer || runner.command() != command) continue;
        if (agreement(tape, 0, runner.tape(), 0, tape.size(), round.meter) != tape.size()) continue;
        return round.offer(
            Recurrence{Recurrence::Kind::cycle, step, runner.steps() - step, MeteredVector<Repeater>(round.meter)});
    }
    return false;
}

}  // namespace bitloom::boolshit
