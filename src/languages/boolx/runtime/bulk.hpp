// Runs word-wide loops over long values, a strip of words at a time. A stream is read and written where it lies if that
// is on a word's boundary. If not, or if it runs backward, its bits are shifted and turned on their way.

#pragma once

#include <array>
#include <deque>
#include <vector>

#include "languages/boolx/runtime/schedule.hpp"

namespace bitloom::boolx {

struct BulkPlan {
    std::vector<Stream> streams;
    std::vector<Tap> taps;
    Circuit circuit;
    std::optional<Circuit> tied;        // a simpler one, for when its ties hold
    std::vector<Schedule> schedules{};  // the latest few of each
    std::vector<Schedule> tied_schedules{};
};

class WideHeap : public Heap {
public:
    using Heap::Heap;

    // Whether the last word-wide step ran to the end of a window, so that the values are probably long.
    std::int64_t streak = 0;

    std::array<std::uint64_t, StateTable::most_inputs> table_inputs{};
    std::array<std::uint64_t, StateTable::most_bits> table_states{};

    RunStrip run_strip = nullptr;
    std::deque<BulkPlan>* plans = nullptr;  // of the running unit, whose code names them by number
    BulkPlan& plan(std::int64_t number) const { return (*plans)[static_cast<std::size_t>(number)]; }

    // Takes whole words of rounds up to one that holds an exit, or where a value ends. Returns how many.
    std::uint64_t run_bulk(BulkPlan& plan, Variables& state);

    // Fills `table_states` from `table_inputs` for at least this many rounds, and returns the state after them.
    std::uint64_t walk_table(const StateTable& table, std::uint64_t state, unsigned rounds);

private:
    class BulkRun;

    std::uint64_t words_ahead(const BulkPlan& plan);

    std::vector<std::uint64_t> scratch_;  // a place for each strip
    std::vector<std::uint64_t*> strips_;  // where each is
};

}  // namespace bitloom::boolx
