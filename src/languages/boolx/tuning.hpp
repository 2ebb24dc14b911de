// The settings of BoolX's optimiser and of its heap. Where an array's size bounds one, the usual value is that size.

#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/tuner.hpp"

namespace bitloom::boolx {

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): a run has just one, and its order is for the reader
struct Tuning {
    Tuner tune{};

    // ---- Tiering. The driver makes settings of the prices, which are in steps of the interpreter.

    static constexpr std::int64_t unit_price = 10'000;
    static constexpr std::int64_t node_price = 600;
    static constexpr std::int64_t advance = 100'000;
    // A label joins a region if it has been reached once for so many arrivals at the hot one.
    std::uint32_t warm_share = tune("boolx.warm_share", 32U, {1, 1000});
    // Units that hand over to each other often become one.
    bool merging = tune.transform("boolx.merging");
    // Compiled code calls the host, which reads the clock, each time that it has spent this much.
    std::int64_t fuel_per_fill = tune("boolx.fuel_per_fill", 1 << 16, {1, 500});
    // Straight code spends fuel this often, so that even the longest heeds the timeout.
    int nodes_per_spend = tune("boolx.nodes_per_spend", 32, {1, 8});

    // ---- The graph

    // It is cut short here, which bounds the time and memory of compiling. One that is only for reading may be larger.
    std::size_t most_nodes = tune("boolx.most_nodes", 60'000U, {30, 4000});
    static constexpr std::size_t most_nodes_in_dump = 300'000;
    // Building starts afresh when it learns that a call cannot be inlined; the last try keeps its side exits instead.
    int most_tries = tune("boolx.most_tries", 12, {1, 3});
    // A path waits for the others after so many commands, so that a graph that is cut short keeps what is near.
    int longest_path = tune("boolx.longest_path", 1024, {1, 16});
    // A run of `>` or `<` is split here, which keeps offsets small, and one of `+` or `-`, which must fit in a window.
    std::uint32_t longest_move = tune("boolx.longest_move", 4096U, {1, 8});
    std::uint32_t longest_step = tune("boolx.longest_step", 32U, {1, 62});
    // Cells below this are named from the first, and those within half of it from the anchor. Facts hold no others.
    std::int32_t reach = tune("boolx.reach", 32, {4, 16});
    // A head whose current cell lies beyond these has the anchor on it, so that it has cells in reach on both sides.
    std::int32_t most_fixed_cells = tune("boolx.most_fixed_cells", 24, {1, 8});
    // Code after a join is copied for each state. With so many copies, further states forget their cell; then the label
    // cursor and the queue's length; and at last they take a side exit.
    int copies_knowing_cell = tune("boolx.copies_knowing_cell", 4, {1, 3});
    int copies_knowing_label = tune("boolx.copies_knowing_label", 6, {1, 3});
    int most_copies = tune("boolx.most_copies", 12, {1, 6});

    bool queue_cache = tune.transform("boolx.queue_cache");
    // Each takes two registers, and each `&` moves them all.
    std::int32_t most_cached = tune("boolx.most_cached", 4, {0, 3});

    bool inlining = tune.transform("boolx.inlining");
    // Beyond these, a call costs little beside the function's own work.
    std::uint32_t most_inlined_nodes = tune("boolx.most_inlined_nodes", 250U, {8, 60});
    std::int32_t most_inlined_cells = tune("boolx.most_inlined_cells", 8, {2, 6});
    std::int32_t most_inlined_calls = tune("boolx.most_inlined_calls", 4, {1, 3});  // at once
    // A return tells the passes that so many cells are dead. They keep no more than that in registers.
    std::int32_t most_discarded = tune("boolx.most_discarded", 6, {0, 16});
    // Up to so many calls, each return has its own table of jumps, which predicts better; beyond, they share one.
    std::size_t most_in_own_table = tune("boolx.most_in_own_table", 8U, {0, 3});

    bool chains = tune.transform("boolx.chains");
    bool additions = tune.transform("boolx.additions");  // for chains that count
    // Fewer tests cost less as branches, and so does a chain that goes on in more places.
    std::size_t shortest_chain = tune("boolx.shortest_chain", 3U, {2, 4});
    std::size_t most_chain_exits = tune("boolx.most_chain_exits", 3U, {2, 8});

    bool facts = tune.transform("boolx.facts");
    // A unit's entrance guesses that cursors at 0 among so many cells will be there again. Flags mostly come first.
    bool guesses = tune.transform("boolx.guesses");
    std::int64_t most_guessed_cells = tune("boolx.most_guessed_cells", 8, {0, 32});

    // ---- Word-wide loops

    bool wide_loops = tune.transform("boolx.wide_loops");
    bool splitting = tune.transform("boolx.splitting");  // of a text that spells out several rounds
    bool rivals = tune.transform("boolx.rivals");        // keeps only the best head of a round that passes several
    bool head_codes = tune.transform("boolx.head_codes");
    bool carry_chains = tune.transform("boolx.carry_chains");
    bool prefix_scans = tune.transform("boolx.prefix_scans");
    bool tables = tune.transform("boolx.tables");
    // The search takes time exponential in a round's tests, so it is bounded in nodes: for a path, a head and a graph.
    int longest_round = tune("boolx.longest_round", 300, {20, 100});
    std::int64_t effort_for_head = tune("boolx.effort_for_head", 30'000, {300, 8000});
    std::int64_t effort_for_graph = tune("boolx.effort_for_graph", 4'000'000, {5000, 100'000});
    // Heads take variables from the taps, and each round takes a pass over the truth tables.
    std::size_t most_heads = tune("boolx.most_heads", 16U, {1, 4});
    std::size_t most_rounds = tune("boolx.most_rounds", 1024U, {6, 60});
    // The search for one gate that makes a function tries all pairs of so many signals.
    std::size_t most_gate_inputs = tune("boolx.most_gate_inputs", 40U, {0, 8});
    // With more, a short value is quicker a bit at a time.
    std::size_t most_signals = tune("boolx.most_signals", 160U, {24, 100});
    bool peeling = tune.transform("boolx.peeling");
    // With more, too little of the copy folds away to pay for it.
    std::size_t most_peeled_signals = tune("boolx.most_peeled_signals", 40U, {8, 160});

    // ---- Strips

    bool bulk = tune.transform("boolx.bulk");
    bool ties = tune.transform("boolx.ties");
    bool direct_outputs = tune.transform("boolx.direct_outputs");
    bool last_words = tune.transform("boolx.last_words");
    bool wide_vectors = tune.transform("boolx.wide_vectors");
    // In words. A schedule's strips should fit the first cache together. An exit is most often near the start, so a
    // loop that has one starts with a short strip, and doubles it.
    std::size_t longest_strip = tune("boolx.longest_strip", 256U, {1, 12});
    std::size_t first_strip = tune("boolx.first_strip", 4U, {1, 12});
    // The words between two looks at the limits.
    std::uint64_t longest_bulk = tune("boolx.longest_bulk", 1U << 14U, {1, 16});
    // Those that a loop keeps. They are searched from end to end.
    std::size_t most_schedules = tune("boolx.most_schedules", 16U, {1, 2});

    // ---- The heap

    // A queue that creeps along a shorter array is moved back too often.
    std::size_t first_queue = tune("boolx.first_queue", 256U, {1, 8});
    // In words. The allocator's smallest block holds about as many.
    std::uint64_t first_store = tune("boolx.first_store", 4U, {1, 3});
    // Released stores keep so many words in all, for a loop that makes a long value in each round: they are in the
    // cache, and need no clearing.
    std::uint64_t most_kept_words = tune("boolx.most_kept_words", 1U << 15U, {0, 32});
    // Stores give up what their values do not need each time that memory has grown by so many percent, of itself and
    // of a floor. That keeps both the waste and the time of looking for it in proportion.
    std::uint64_t reclaim_percent = tune("boolx.reclaim_percent", 50U, {0, 1});
    static constexpr std::uint64_t reclaim_floor = 1 << 19;
    // A frame has all the cells that its code might reach. Beyond so many bytes of stack, a caller gives up those that
    // it has not used, if it has more than a few: the plain machine takes half the memory of those few anyway.
    std::int64_t shallow_bytes = tune("boolx.shallow_bytes", 1 << 18, {0, 500});
    std::int32_t few_cells = tune("boolx.few_cells", 3, {1, 2});
};

}  // namespace bitloom::boolx
