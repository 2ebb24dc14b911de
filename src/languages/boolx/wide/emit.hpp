// Puts a word-wide part in front of a loop's ordinary code. It takes as many regular rounds as it can at once, and then
// lets the ordinary code take one round, which is the exit, or the step into the next window.

#pragma once

#include <vector>

#include "languages/boolx/compiler/cells.hpp"
#include "languages/boolx/wide/bulk.hpp"
#include "languages/boolx/wide/loops.hpp"

namespace bitloom::boolx {

struct HeadLabels {
    ir::Label wide;   // before the word-wide part
    ir::Label plain;  // after it
};

// `heads` are the transducer's. The code ends by going to one of them, or by falling through to the first one's
// `plain`.
void emit_wide_loop(const WideLoop& loop, const std::vector<HeadLabels>& heads, ir::Builder& builder, Cells& cells,
                    WideHeap& heap);

}  // namespace bitloom::boolx
