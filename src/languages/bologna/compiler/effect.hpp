// What a stretch of code does to the cells, and what doing that many times does.

#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "languages/bologna/compiler/polynomial.hpp"

namespace bitloom::bologna {

struct Assignment {
    Offset cell;
    Polynomial value;
};

// The assignments happen all at once, each to a cell of its own, and none leaves its cell as it was.
using Effect = std::vector<Assignment>;

constexpr std::size_t most_assignments = 32;

Polynomial value_after(const Effect& effect, Offset cell);

// First one, then the other.
std::optional<Effect> compose(const Algebra& algebra, const Effect& first, const Effect& second);
std::optional<Effect> power(const Algebra& algebra, Effect effect, std::uint32_t times);

// How often a while loop with this body runs, given the tested cell's value on entry. Nothing unless it surely ends.
std::optional<Polynomial> count_rounds(const Algebra& algebra, const Effect& body, Offset tested,
                                       const Polynomial& entry);

// A loop's whole effect. Many a body acts differently in its first round, when it still finds rubbish in the cells that
// it uses for scratch, so that round may have to be taken separately.
struct ClosedForm {
    bool first_round_apart = false;
    bool needs_a_round = false;  // `rest` is wrong for no rounds at all
    Effect rest{};
};

// `rounds` counts those that `rest` covers, in terms of the cells as they are just before. `known` tells which cells
// are constants on entry. In a while loop, `tested` is the cell that ends as 0.
std::optional<ClosedForm> close_loop(const Algebra& algebra, const Effect& body, const Polynomial& rounds,
                                     std::optional<Offset> tested,
                                     const std::function<std::optional<std::uint32_t>(Offset)>& known);

}  // namespace bitloom::bologna
