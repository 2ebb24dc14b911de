// What can be learnt of a program's habits by watching it for a while. It only guides the search for a closed set.

#pragma once

#include <cstdint>

#include "languages/boolshit/runner.hpp"

namespace bitloom::boolshit {

// The command that last moved off a cell, and the cell's bit. The command says much of the cell's part in the layout:
// in `[>>]`, one `>` leaves only flags behind and the other only data. 0 is for a cell that was not seen being left.
using Footprint = std::uint32_t;

inline Footprint footprint(std::uint32_t command, bool bit) { return 2 * (command + 1) + (bit ? 1 : 0); }

class Survey {
public:
    // Takes the runner on by about that many steps.
    Survey(const Code& code, Runner& runner, std::uint64_t steps, Meter& meter);

    Footprint footprint_on(std::uint64_t cell) const {
        return cell - base_ < footprints_.size() ? footprints_[static_cast<std::size_t>(cell - base_)] : 0;
    }
    // Whether the footprint turns up amid a run of others, but never more than twice at once, as is the way of cursors.
    // That is what a window of a few cells forgets.
    bool is_marker(Footprint print) const { return habits_[print].most_amid == 1 || habits_[print].most_amid == 2; }
    // How far the pointer has been behind the tape's end.
    std::uint64_t reach() const { return reach_; }

    // Takes the runner on by one operation, if it can go on.
    bool advance();

private:
    struct Habit {
        std::uint32_t most_amid = 0;
        // These two are for take_stock().
        std::uint32_t amid = 0;
        std::uint32_t last_place = 0;
    };

    void stamp(std::uint64_t cell, Footprint print);
    void take_stock();

    const Code& code_;
    Runner& runner_;
    Meter& meter_;
    std::uint64_t base_;
    GrowingArray<Footprint> footprints_;  // from cell `base_` on
    GrowingArray<Habit> habits_;
    std::uint64_t reach_ = 0;
};

}  // namespace bitloom::boolshit
