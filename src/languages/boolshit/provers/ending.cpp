// The program ends, or falls off the tape.

#include "languages/boolshit/provers/provers.hpp"

namespace bitloom::boolshit {

bool prove_ending(const Round& round) {
    Runner& runner = round.runner;
    const std::uint64_t deadline = runner.steps() + round.effort;
    while (runner.steps() < deadline && runner.advance()) continue;
    return runner.stopped() && round.offer(Ending{runner.steps()});
}

bool prove_ending(const Round& round, PlainMachine& machine) {
    const std::uint64_t deadline = round.runner.steps() + round.effort;
    for (; machine.steps() < deadline && machine.can_step(); machine.step()) round.meter.spend();
    return !machine.can_step() && round.offer(Ending{machine.steps()});
}

}  // namespace bitloom::boolshit
