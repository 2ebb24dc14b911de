// The plain machine, for the profiler and for a debugger that looks at a caller.

#include "languages/boolx/machine.hpp"

namespace bitloom::boolx {

// The cells in use are those of all the open calls together.
void PlainMachine::run_counted(Tally& tally, std::uint64_t most) {
    count_steps(*this, tally, most, [this] { return frame_.current; });
}

std::unique_ptr<Machine> PlainMachine::caller(std::size_t frame) const {
    auto copy = std::make_unique<PlainMachine>(*this);
    while (copy->frame() > frame) copy->leave();
    return copy;
}

}  // namespace bitloom::boolx
