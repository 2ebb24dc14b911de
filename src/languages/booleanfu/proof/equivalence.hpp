// Do two programs print the same for every input? Each method takes what the cheaper ones before it have left:
// structural hashing, trying every input if they are few, SAT sweeping, and last a SAT search without limit.

#pragma once

#include "languages/booleanfu/netlist.hpp"
#include "languages/booleanfu/proof/miter.hpp"

namespace bitloom::booleanfu {

struct Comparison {
    enum class Verdict { equal, input_counts_differ, output_counts_differ, distinguished };

    Verdict verdict;
    Assignment input{};  // on which they print different bytes, if they are distinguished
};

// Only bytes are compared, never names. So counts of outputs are blamed only where the bytes do differ.
Comparison compare(const Netlist& first, const Netlist& second, Meter& meter);

}  // namespace bitloom::booleanfu
