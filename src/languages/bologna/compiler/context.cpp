#include "languages/bologna/compiler/context.hpp"

#include <algorithm>
#include <utility>

namespace bitloom::bologna {

void TapeContext::start_at(std::int64_t cell) {
    Tape& tape = state.tape;
    if (code.rules.edge == Edge::none) {
        const std::int64_t distance = reach + fuel_per_fill / code.rules.cell_bytes;
        tape.cover(cell - distance, cell + distance);
    } else {
        // A long tape is made only as it is needed. Its end so far is then an edge that the plain machine can pass.
        constexpr std::int64_t ahead = 1 << 16;
        tape.cover(0, std::min(cell + ahead, code.rules.tape_size - 1));
        first = ir::address_of(tape.address(0));
        last = ir::address_of(tape.address(std::min(tape.last(), code.rules.tape_size - 1)));
    }
    pointer = ir::address_of(tape.address(cell));
    fuel = fuel_per_fill;
}

void TapeContext::settle() {
    const std::int64_t used = fuel_per_fill - std::exchange(fuel, fuel_per_fill);
    spent += used;
    all_spent += used;
    shelf_life -= used;
    runtime.meter.spend(used);
}

}  // namespace bitloom::bologna
