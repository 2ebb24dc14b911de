// The settings of Bologna's and brainfuck's optimiser. Work is counted in steps of the plain machine, and costs in
// instructions. The few limits that are not here bound an array or a number, and say so where they stand.

#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/tuner.hpp"

namespace bitloom::bologna {

// How large an effect may grow.
struct EffectSize {
    std::size_t assignments;
    std::size_t terms;    // in a sum
    std::uint32_t depth;  // of a formula
};

// Blocks that lie deeper in a region than this are left to the plain machine, which keeps all recursion shallow.
constexpr std::uint32_t deepest_nesting = 300;

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): a run has just one, and its order is for the reader
struct Tuning {
    Tuner tune{};

    bool verify = tune.check("verify");

    // The transforms, in the order in which a loop meets them.

    bool known_pointer = tune.transform("known_pointer");  // in Bologna's memory
    bool copy_loops = tune.transform("copy_loops");
    bool fusing = tune.transform("fusing");  // of neighbouring effects
    bool ladders = tune.transform("ladders");
    bool sums = tune.transform("sums");  // of loops with one path
    bool guess_once = tune.transform("guess_once");
    bool selects = tune.transform("selects");
    bool bulk = tune.transform("bulk");
    bool travellers = tune.transform("travellers");
    bool guess_cells = tune.transform("guess_cells");
    bool leaps = tune.transform("leaps");
    bool cycles = tune.transform("cycles");  // of paths, in a leap
    bool counted = tune.transform("counted");
    bool tape_counters = tune.transform("tape_counters");
    bool flat_rounds = tune.transform("flat_rounds");
    bool trails = tune.transform("trails");
    bool unrolling = tune.transform("unrolling");
    bool reprofiling = tune.transform("reprofiling");

    // Running.

    // In bytes, so an endless tape must reach this far on both sides. Each refuelling reads the meter.
    std::int64_t fuel_tank = tune("fuel_tank", 1 << 15, {1, 600});
    // In cells: how much of a long tape with edges is made ahead of the pointer. To pass its end takes a side exit.
    std::int64_t tape_ahead = tune("tape_ahead", 1 << 16, {0, 40});
    // How often shortcuts may fail in one run of a unit. Then it hands back, so that the profile can learn why.
    std::int64_t patience = tune("patience", 256, {0, 8});
    // The fuel that a profile stays good for: about twenty times what interpreting and compiling have cost.
    std::int64_t shelf_life_per_step = tune("shelf_life_per_step", 2'000, {0, 20});
    std::int64_t shelf_life_per_instruction = tune("shelf_life_per_instruction", 1'000'000, {0, 20});
    // Later profiles last this many times all the fuel so far, so a run makes only a few.
    std::int64_t shelf_life_growth = tune("shelf_life_growth", 3, {1, 3});
    // Compiled code counts as little work, so that it earns little credit for compiling more.
    std::int64_t fuel_per_step = tune("fuel_per_step", 2048, {1, 64});
    // Compilers write the same loop in many places, so this many formulas are kept from one unit to the next.
    std::size_t most_formulas = tune("most_formulas", 50'000U, {0, 200});

    // The profile.

    // In commands. A block this short is compiled even if it has never run, which costs less than a side exit would.
    std::uint32_t short_block = tune("short_block", 24U, {0, 200});
    std::uint32_t deepest = tune("deepest", deepest_nesting, {1, 12});
    // Watching cells slows interpreting. So it spares the first rounds, as most blocks never become hot, and long
    // loops, which are not flattened.
    std::uint64_t unwatched_rounds = tune("unwatched_rounds", 1U, {0, 4});
    std::uint32_t longest_watched = tune("longest_watched", 600U, {0, 60});
    std::size_t most_watched = tune("most_watched", 128U, {0, 30});
    // Where an inner loop moves, the cells this near to those that the text names are watched too.
    std::int32_t watch_margin = tune("watch_margin", 8, {0, 8});
    // After so many failures, a block's code makes no guess that takes a side exit.
    int most_failures = tune("most_failures", 2, {1, 4});
    // A `[…]` that has been tested this often, and has never come round, is taken for a condition.
    std::uint64_t enough_tests = tune("enough_tests", 4U, {0, 8});

    // Effects. Longer sums would be worked out afresh for each cell that takes part of them.

    EffectSize built{tune("built.assignments", 24U, {0, 6}), tune("built.terms", 5U, {0, 20}),
                     tune("built.depth", 12U, {1, 20})};
    EffectSize fused{tune("fused.assignments", 24U, {0, 6}), tune("fused.terms", 6U, {0, 20}),
                     tune("fused.depth", 24U, {1, 40})};
    // Beyond this, the algebra takes longer than any loop is likely to repay.
    EffectSize largest{tune("largest.assignments", 48U, {4, 60}), tune("largest.terms", 12U, {3, 20}),
                       tune("largest.depth", 60U, {8, 80})};
    std::size_t most_guards = tune("most_guards", 24U, {2, 40});
    // The constants that are carried from one node to the next; the nearest to the pointer stay.
    std::size_t most_known = tune("most_known", 16U, {0, 4});
    // A loop that writes more cells is taken to write any.
    std::size_t most_writes = tune("most_writes", 32U, {0, 4});
    // How many gates deep a select looks for its own condition.
    int assumption_depth = tune("assumption_depth", 2, {0, 4});

    // Loops that become effects.

    // One step is as cheap as a branch.
    std::size_t shortest_ladder = tune("shortest_ladder", 2U, {1, 4});
    std::size_t longest_ladder = tune("longest_ladder", 255U, {1, 8});
    // Flattening follows every path, so it takes only bodies of few nodes, inner loops of few rounds, and few steps.
    int most_flattened = tune("most_flattened", 64, {2, 100});
    std::uint64_t most_inner_rounds = tune("most_inner_rounds", 3U, {1, 6});
    int flattening_effort = tune("flattening_effort", 300, {4, 400});
    // A branch whose rarer way is taken once in so many times is hard to predict.
    std::uint64_t unpredictable_share = tune("unpredictable_share", 8U, {1, 100});
    // What a branch costs, besides being mispredicted.
    int branch_overhead = tune("branch_overhead", 2, {0, 200});
    // A leap that may stop early pays only in a loop that has run so many rounds, and a tape counter, which works
    // out every digit, in a longer one.
    std::uint64_t rounds_for_leap = tune("rounds_for_leap", 8U, {0, 8});
    std::uint64_t rounds_for_tape_counter = tune("rounds_for_tape_counter", 32U, {0, 8});
    int most_digits = tune("most_digits", 16, {1, 8});
    // The rounds of a long for loop that one shortcut stands for.
    std::int64_t counted_stretch = tune("counted_stretch", 1 << 12, {2, 40});
    // Squaring a round may double its cost and add this. If it grows faster, it has no short form.
    int power_allowance = tune("power_allowance", 16, {0, 60});

    // The search for a leap. Each limit bounds the time that is lost on a loop without one.

    std::uint64_t sample_seed = tune("sample_seed", 1U, {2, 1'000'000});
    int most_samples = tune("most_samples", 32, {1, 32});
    int enough_alike = tune("enough_alike", 12, {1, 12});  // samples in a row that show nothing new
    int most_slow = tune("most_slow", 2, {0, 8});          // samples that do not end soon, and one in four more
    std::size_t longest_trace = tune("longest_trace", 20U, {6, 30});
    std::size_t most_paths = tune("most_paths", 24U, {1, 24});
    std::size_t most_cycles = tune("most_cycles", 3U, {1, 5});
    std::size_t most_phases = tune("most_phases", 6U, {1, 8});
    int dearest_leap = tune("dearest_leap", 200, {20, 600});

    // Sweeps.

    // Each of these makes more searches and passes, until taking the rounds singly is as quick.
    std::size_t most_inherited = tune("most_inherited", 12U, {0, 30});
    std::size_t most_passes = tune("most_passes", 8U, {0, 16});
    std::int64_t largest_factor = tune("largest_factor", 2, {1, 4});
    // In bytes, and under 65,536. An endless tape must reach this much further.
    std::int64_t longest_bulk = tune("longest_bulk", 1 << 13, {1, 100});
    // A vector pays if it holds at least so many strides.
    std::int64_t strides_per_vector = tune("strides_per_vector", 4, {0, 2});
    // A sweep goes *far* if its mean rounds pay for starting each search and pass, at this price with vectors.
    std::uint64_t rounds_per_pass = tune("rounds_per_pass", 4U, {0, 2});
    // It stays *near* if it has been entered often enough to tell, has a low mean, and has never gone far.
    std::uint64_t near_entries = tune("near_entries", 32U, {1, 8});
    std::uint64_t near_mean = tune("near_mean", 4U, {0, 40});
    std::uint64_t near_most = tune("near_most", 64U, {0, 200});
    // Any other takes so many rounds singly first. A vector has to wait for a store to any of its cells, and most
    // sweeps are short and follow one.
    int single_rounds = tune("single_rounds", 24, {0, 8});
    // Rounds are written out if they are this many on average, and so cheap that the loop's own work counts.
    std::uint64_t unrolled_rounds = tune("unrolled_rounds", 6U, {0, 6});
    int dearest_unrolled = tune("dearest_unrolled", 6, {0, 40});
    // A scan that is entered once in so many tests needs no test before its search.
    std::uint64_t untested_share = tune("untested_share", 8U, {0, 100});

    // Trails.

    int trim_cost = tune("trim_cost", 4, {0, 2});
    int follow_cost = tune("follow_cost", 14, {0, 4});
    int round_cost = tune("round_cost", 3, {3, 100});     // of a scan, singly
    int search_cost = tune("search_cost", 40, {0, 400});  // besides one for every 8 bytes
    // How many times dearer the first two are without vectors, where a round of a scan is no instruction of its own.
    int portable_factor = tune("portable_factor", 3, {1, 3});
    // What the loop that a unit starts in is taken to run at least, since it has only begun.
    std::uint64_t rounds_to_come = tune("rounds_to_come", 16U, {1, 100});

    // Lowering.

    // One check for the edges serves so many nodes. More would take time to look through, and fail sooner.
    std::size_t nodes_per_check = tune("nodes_per_check", 64U, {1, 6});
    // In cells. Offsets must fit 32 bits.
    std::int64_t longest_lag = tune("longest_lag", 1 << 20, {0, 40});

    // Exported C.

    // The work that is spent on finding out what is worth optimising.
    std::int64_t rehearsal = tune("c.rehearsal", 20'000'000, {0, 600});
    // How often only the outermost loop of a guess is distrusted. After that all are, which ends the matter.
    int careful_passes = tune("c.careful_passes", 6, {0, 2});
    // A loop of so many rounds keeps the first leap that was found for it, however large.
    std::uint64_t rounds_for_first_leap = tune("c.rounds_for_first_leap", 16U, {0, 4});
    // In cells: brainfuck's tape at the start, and how far one search goes, which is a multiple of 16.
    std::int64_t first_cells = tune("c.first_cells", 1 << 15, {1, 40});
    std::int64_t search_cells = 16 * tune("c.search_sixteens", 256, {1, 4});
    // Room to stray beyond the tape spares a check to each loop whose round ends a few cells from an inner one's.
    std::int64_t leeway = tune("c.leeway", 64, {0, 4});
    // In lines and in levels. A compiler's time grows faster than a function's length, and C99 promises only 127
    // levels.
    std::size_t longest_function = tune("c.longest_function", 400U, {1, 7});
    std::size_t deepest_function = tune("c.deepest_function", 24U, {0, 4});
};

}  // namespace bitloom::bologna
