#pragma once

#include "languages/boolx/graph/graph.hpp"

namespace bitloom::boolx {

// Tells each `enter`, `call` and entry how many cells the function needs from there on: the most that any node it can
// reach counts from the first. It may use far fewer, which is why Heap::trim_frame() exists.
void size_frames(Graph& graph, Meter& meter);

}  // namespace bitloom::boolx
