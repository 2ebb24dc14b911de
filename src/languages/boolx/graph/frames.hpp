#pragma once

#include "languages/boolx/graph/graph.hpp"

namespace bitloom::boolx {

// Tells each `enter` and each entry how many cells the function needs: the most that any node it can reach counts from
// the first.
void size_frames(Graph& graph, Meter& meter);

}  // namespace bitloom::boolx
