// The passes' settings. What depends on the engine is in its Target.

#pragma once

#include <cstddef>

#include "runtime/tuner.hpp"

namespace bitloom::ir {

struct Tuning {
    Tuner tune{};

    bool verify = tune.check("verify");  // after each pass

    bool promote = tune.transform("ir.promote");
    bool dead_stores = tune.transform("ir.dead_stores");
    bool dead_code = tune.transform("ir.dead_code");
    bool selects = tune.transform("ir.selects");
    bool merge_spending = tune.transform("ir.merge_spending");

    // The slots that promotion and the search for dead stores keep in mind. Their lists are searched from end to end.
    std::size_t most_cached = tune("ir.most_cached", 24U, {1, 8});
    std::size_t most_doomed = tune("ir.most_doomed", 32U, {1, 8});
    // In blocks. A longer loop uses more slots than there are registers, so it carries none from round to round.
    std::uint32_t longest_loop = tune("ir.longest_loop", 96U, {1, 12});
    // A block with more is a table of jumps, whose cases have little in common.
    std::size_t most_neighbours = tune("ir.most_neighbours", 16U, {1, 4});
    // The fuel that one `spend` may pay for others. A path that skips those pays for nothing.
    std::int64_t most_in_advance = tune("ir.most_in_advance", 512, {0, 4096});
};

}  // namespace bitloom::ir
