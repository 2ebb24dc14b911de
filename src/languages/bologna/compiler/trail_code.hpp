// The code that keeps trails. optimiser/trails.hpp says what those are.

#pragma once

#include "languages/bologna/compiler/cells.hpp"

namespace bitloom::bologna {

void lower_trims(const std::vector<Trim>& trims, Cells& cells);

// The scan's first cell is not 0. It may end by going to `after`.
void lower_scan_on_trail(std::uint8_t trail, Offset stride, ir::Label after, Cells& cells);

}  // namespace bitloom::bologna
