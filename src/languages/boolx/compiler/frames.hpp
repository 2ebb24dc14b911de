#pragma once

#include <cstdint>

#include "languages/boolx/compiler/graph.hpp"

namespace bitloom::boolx {

// Tells each function's `enter` how many cells to provide: the most that any node it can reach uses. `cells_used` is by
// node, and 0 inside an inlined call, whose `enter` is left alone.
void size_frames(Graph& graph, const MeteredVector<std::int8_t>& cells_used, Meter& meter);

}  // namespace bitloom::boolx
