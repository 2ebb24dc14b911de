// Puts a word-wide part in front of a loop's ordinary code. It takes as many regular rounds as it can at once, and then
// lets the ordinary code take one round, which is the exit, or the step into the next window.

#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "languages/boolx/compiler/cells.hpp"
#include "languages/boolx/runtime/bulk.hpp"
#include "languages/boolx/wide/loops.hpp"

namespace bitloom::boolx {

struct WideHead {
    ir::Label wide;      // before the word-wide part
    ir::Label plain;     // after it
    const Facts* facts;  // that both count on
};

// How the loop sits in its graph.
struct WideEntrances {
    std::vector<WideHead> heads{};       // the transducer's
    bool has_long_values = false;        // so that whole words are worth a call to the host
    std::optional<LabelCursor> label{};  // of Transducer::forgetful
    bool expects_label = false;  // a round may end before the jump that selects that, so it must be selected already
    bool peeled = false;         // this copy of the loop is entered only with its streams' cursors at 0
};

// The code ends by going to one of the heads.
void lower_wide_loop(const WideLoop& loop, const WideEntrances& entrances, std::deque<BulkPlan>& plans,
                     ir::Builder& builder, Cells& cells, const WideHeap& heap);

}  // namespace bitloom::boolx
