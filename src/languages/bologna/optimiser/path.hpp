// One way through a loop's body, and what taking it many times in a row does.

#pragma once

#include <optional>
#include <vector>

#include "languages/bologna/optimiser/optimise.hpp"

namespace bitloom::bologna {

struct Path {
    std::vector<Expr> conditions;  // under which it is taken
    Effect effect;                 // without guards
};

// Taking a path for as long as its conditions are sure to hold. That may be no times at all, so it is never wrong.
struct Run {
    Expr rounds;
    Effect effect;
};

// Nothing unless each cell and each condition changes in a way that can be summed up.
std::optional<Run> accelerate(Path path, Algebra& algebra);

// The whole effect of a while loop with this round, if that is one path that is sure to last until the loop ends.
std::optional<Effect> run_to_end(const Effect& round, const Job& job);

}  // namespace bitloom::bologna
