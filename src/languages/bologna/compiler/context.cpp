#include "languages/bologna/compiler/context.hpp"

#include <algorithm>
#include <utility>

namespace bitloom::bologna {

void TapeContext::start_at(std::int64_t cell) {
    Tape& tape = state.tape;
    if (code.rules.edge == Edge::none) {
        const std::int64_t distance = reach + tuning.fuel_tank / code.rules.cell_bytes;
        tape.cover(cell - distance, cell + distance);
    } else {
        // A long tape is made only as it is needed. Its end so far is then an edge that the plain machine can pass.
        tape.cover(0, std::min(cell + tuning.tape_ahead, code.rules.tape_size - 1));
        first = ir::address_of(tape.address(0));
        last = ir::address_of(tape.address(std::min(tape.last(), code.rules.tape_size - 1)));
    }
    pointer = ir::address_of(tape.address(cell));
    fuel = tuning.fuel_tank;
}

void TapeContext::settle() {
    const std::int64_t used = tuning.fuel_tank - std::exchange(fuel, tuning.fuel_tank);
    spent += used;
    all_spent += used;
    shelf_life -= used;
    runtime.meter.spend(used);
}

}  // namespace bitloom::bologna
