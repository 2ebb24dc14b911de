// The host's part in word-wide loops over long values. Compiled code runs the circuit over plain arrays of words; the
// host finds it those arrays, copying where a stream is not aligned or runs backward, and accounts for the result.

#pragma once

#include <array>
#include <deque>
#include <vector>

#include "languages/boolx/runtime/streams.hpp"

namespace bitloom::boolx {

class WideHeap : public Heap {
public:
    using Heap::Heap;

    // Whether the last word-wide step ran to the end of a window, so that the values are probably long.
    std::int64_t streak = 0;

    // By tap: the address of its words or, for a presence, the word that it is throughout.
    std::array<std::int64_t, Tap::most> inputs{};
    // By stream: where to write.
    std::array<std::int64_t, Stream::most> outputs{};

    std::array<std::uint64_t, StateTable::most_inputs> table_inputs{};
    std::array<std::uint64_t, StateTable::most_bits> table_states{};

    const std::deque<BulkPlan>* plans = nullptr;  // of the running unit, whose code names them by number
    const BulkPlan& plan(std::int64_t number) const { return (*plans)[static_cast<std::size_t>(number)]; }

    // Sets up `inputs` and `outputs`, and returns for how many words they hold, which may be 0.
    std::uint64_t begin_bulk(const BulkPlan& plan);
    // If that was not 0: moves the cursors past the words that were done.
    void end_bulk(const BulkPlan& plan, std::uint64_t words);

    // Fills `table_states` from `table_inputs` for at least this many rounds, and returns the state after them.
    std::uint64_t walk_table(const StateTable& table, std::uint64_t state, unsigned rounds);

private:
    static constexpr std::size_t scratch_words = 256;

    std::uint64_t words_ahead(const BulkPlan& plan);
    std::uint64_t* scratch(std::size_t lane);

    std::vector<std::uint64_t> scratch_;
};

}  // namespace bitloom::boolx
