// The plain machine, for the profiler. To keep up with run(), it takes a row such as `+++` at once wherever it can.

#include "languages/bologna/machine.hpp"

namespace bitloom::bologna {

[[gnu::flatten]] void PlainMachine::run_counted(Tally& tally, std::uint64_t most) {
    const auto singly = [&](std::uint64_t steps) __attribute__((noinline)) {
        count_steps(*this, tally, steps, [&] { return state.pointer; });
    };
    // Where a row can fail half-way, only single steps find out how far it gets.
    const bool prints_all = !runtime_.meter.limits().max_output;
    const std::uint64_t end = tally.steps() + most;
    while (repeats_done_ > 0 && tally.steps() < end) singly(1);
    while (state.command < code_.size()) {
        const Command& command = code_.commands[state.command];
        const bool row = !is_bracket(command.op) && command.kind == Operand::Kind::repeats;
        const std::uint32_t steps = row ? command.value : 1;
        if (steps > end - tally.steps()) return singly(end - tally.steps());
        if (command.op == Op::print && !prints_all) {
            singly(steps);
            continue;
        }
        try {
            run_command();
        } catch (const Error& error) {
            if (error.status == Status::fault && steps > 1) singly(steps);
            throw;
        }
        tally.count(command.offset, steps);
        tally.reach(state.pointer);
    }
}

}  // namespace bitloom::bologna
