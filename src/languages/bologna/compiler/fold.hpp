// Counted loops in closed form.

#pragma once

#include <optional>
#include <vector>

#include "languages/bologna/compiler/ledger.hpp"
#include "languages/bologna/compiler/steps.hpp"

namespace bitloom::bologna {

// What stands for a whole loop.
struct Folded {
    std::vector<Effect> first;       // one after the other
    bool conditional = false;        // those are right only if the loop is entered
    std::optional<Effect> second{};  // follows if the tested cell is still not 0
};

// `open` is a while or a for loop's step, `body` is all that a round does, and `before` holds at the loop's bracket.
std::optional<Folded> fold(const Algebra& algebra, const Step& open, const Effect& body, const Ledger& before,
                           bool signed_cells);

}  // namespace bitloom::bologna
