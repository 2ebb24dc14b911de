// Emits a circuit's formulas for one word of rounds.

#pragma once

#include <vector>

#include "ir/builder.hpp"
#include "languages/boolx/runtime/bulk.hpp"

namespace bitloom::boolx {

// A plan, and its place among WideHeap::plans.
struct NumberedPlan {
    const BulkPlan& bulk;
    std::size_t number;
};

// Returns a word for each signal. `variables` has a word for each input, and 0 or 1 for each bit of state. Only the
// first `rounds` bits need be right.
std::vector<ir::Value> evaluate(const NumberedPlan& plan, const std::vector<ir::Value>& variables, ir::Value rounds,
                                ir::Builder& builder, const WideHeap& heap);

}  // namespace bitloom::boolx
