// What a machine counts for the profiler.

#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace bitloom {

class Tally {
public:
    explicit Tally(std::size_t source_size) : changes_(source_size + 1) {}

    // The command at `offset` has run. With `repeats`, so have that many in a row, of one byte each.
    void count(std::uint32_t offset, std::uint32_t repeats = 1) {
        ++changes_[offset];
        --changes_[offset + repeats];
        steps_ += repeats;
    }
    // The cell with this number is in use.
    void reach(std::int64_t cell) {
        if (cell < first_cell_) first_cell_ = cell;
        if (cell > last_cell_) last_cell_ = cell;
    }

    std::uint64_t steps() const { return steps_; }
    // From the first in use to the last. Cell 0 always is.
    std::uint64_t cells() const { return static_cast<std::uint64_t>(last_cell_ - first_cell_) + 1; }
    std::uint64_t bytes() const { return changes_.size() * sizeof(std::uint64_t); }
    // For each offset, how often a command that starts there has run.
    std::vector<std::uint64_t> counts() const {
        std::vector<std::uint64_t> sums(changes_.size());
        std::partial_sum(changes_.begin(), changes_.end(), sums.begin());
        return sums;
    }

private:
    // Each offset's count less that of the one before, so that a row of any length costs the same to count.
    std::vector<std::uint64_t> changes_;
    std::uint64_t steps_ = 0;
    std::int64_t first_cell_ = 0;
    std::int64_t last_cell_ = 0;
};

// Machine::run_counted, a step at a time. Given a final class, it makes no virtual call. `cell` gives the one to reach.
void count_steps(auto& machine, Tally& tally, std::uint64_t most, const auto& cell) {
    for (; most > 0; --most) {
        const auto command = machine.next();
        if (!command) return;
        machine.step();
        tally.count(command->offset);
        tally.reach(static_cast<std::int64_t>(cell()));
    }
}

}  // namespace bitloom
