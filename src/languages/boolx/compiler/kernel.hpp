// Emits the loop that runs a circuit over the arrays of words that the host has set up.

#pragma once

#include <vector>

#include "ir/builder.hpp"
#include "languages/boolx/compiler/evaluate.hpp"

namespace bitloom::boolx {

struct KernelRun {
    ir::Value words;  // at least 1
    ir::Value done;   // starts as 0, and counts them
    ir::Label stop;   // where to go at a word that holds an exit
};

// `state` has, by variable, a temporary for each bit of state and nothing for the inputs. The kernel updates them.
void emit_kernel(const Circuit& circuit, const NumberedPlan& plan, const std::vector<ir::Value>& state,
                 const KernelRun& run, ir::Builder& builder, const WideHeap& heap);

}  // namespace bitloom::boolx
