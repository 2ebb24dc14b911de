// Which temporaries hold a value that something may still read.

#pragma once

#include "ir/graph.hpp"

namespace bitloom::ir {

// By block: those that are live at its start, in ascending order.
Lists find_live(const Function& function, const Lists& predecessors);

}  // namespace bitloom::ir
