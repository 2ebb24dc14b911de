// Writes the IR for input, output, and moves that only the run can work out.

#pragma once

#include <functional>

#include "languages/bologna/compiler/expressions.hpp"
#include "languages/bologna/optimiser/tree.hpp"

namespace bitloom::bologna {

// The number itself, with its sign.
ir::Value lower_amount(const Amount& amount, Expressions& expressions, const Rules& rules);

void lower_print(const Print& print, Expressions expressions, Cells& cells);
void lower_read(std::uint32_t command, Cells& cells);
// Leaves the register on the pointer's cell. `leave_if` is for a cell that does not exist, or not yet.
void lower_place(const Place& place, Expressions expressions, Cells& cells,
                 const std::function<void(const ir::Test&)>& leave_if);

}  // namespace bitloom::bologna
