// SAT sweeping. Two designs for one job usually agree on many inner wires, such as their carries. Simulation suggests
// which; the solver proves them from the inputs up, each with the earlier ones already merged, so every proof is small.

#pragma once

#include <cstdint>
#include <variant>

#include "languages/booleanfu/proof/miter.hpp"

namespace bitloom::booleanfu {

// Merges the nodes from `first_node` on with earlier ones that are quickly proved equal. Returns the smaller miter, or
// an input that shows a difference if one turns up.
std::variant<Miter, Assignment> sweep(const Miter& miter, std::uint32_t first_node, Meter& meter);

}  // namespace bitloom::booleanfu
