// Writes the IR that takes many rounds of a sweep at once.

#pragma once

#include "languages/bologna/compiler/cells.hpp"
#include "languages/bologna/optimiser/optimise.hpp"

namespace bitloom::bologna {

// For any sweep but a plain scan. The tested cell is not 0. On a tape with edges, the cells of the first round exist.
void lower_bulk(const Bulk& bulk, const Effect& round, Cells& cells, Job& job);

// Takes all the rounds of a plain scan.
void lower_scan(Offset stride, bool mostly_short, Cells& cells);

}  // namespace bitloom::bologna
