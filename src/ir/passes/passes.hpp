// What happens to a function between a front end and an engine. Each pass has a file, takes a tidied function, and
// leaves one.

#pragma once

#include "ir/ir.hpp"
#include "ir/passes/tuning.hpp"
#include "ir/target.hpp"

namespace bitloom::ir {

// Drops the blocks that never run or only jump, joins those that always follow each other, and sorts the rest into
// reverse postorder.
void tidy(Function& function);

// Keeps cells and context fields in temporaries, across branches, joins and loops, and folds what that makes known.
void promote_cells(Function& function, const Target& target, const Tuning& tuning = {});

// Turns branches round a few instructions into selects.
void make_selects(Function& function, const Target& target);

void remove_dead_stores(Function& function, const Tuning& tuning = {});
void remove_dead_code(Function& function);

// Has one `spend` pay for those that follow it in the same round of a loop.
void merge_spending(Function& function, const Tuning& tuning = {});

// Leaves only as many temporaries as the target has registers, and spills the rest to the frame.
void allocate_registers(Function& function, const Target& target);

// All of them but the allocator, which the engines that want it run themselves.
void optimise(Function& function, const Target& target, const Tuning& tuning);

}  // namespace bitloom::ir
