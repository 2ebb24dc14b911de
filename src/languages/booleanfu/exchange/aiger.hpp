// AIGER, in which logic tools exchange circuits of AND gates. Variables count from 1; a literal is twice its variable,
// plus 1 for a negation, so 0 and 1 are the constants. This is `y = a OR b`:
//
//     aag 3 2 0 1 1     the highest variable; how many inputs, latches, outputs and gates there are
//     2                 the inputs
//     4
//     7                 the output: NOT variable 3
//     6 5 3             a gate: variable 3 is NOT b AND NOT a
//     o0 y              names, if any
//
// The binary form starts with `aig`. Its variables are in order, so it leaves out the inputs and the first literal of a
// gate, and packs the differences to the other two, here 1 and 2, seven bits to a byte.

#pragma once

#include <string_view>

#include "languages/booleanfu/exchange/circuit.hpp"
#include "runtime/runtime.hpp"

namespace bitloom::booleanfu {

enum class AigerForm { text, binary };

// Whether these bytes, or this decoded text, start as that form does.
bool starts_as_aiger(std::string_view contents, AigerForm form);

// Throws if the file is damaged, too large or not combinational. Errors in the text form have spans of `contents`.
Circuit read_aiger(std::string_view contents, AigerForm form, Meter& meter);

// A `U` is seven outputs, the lowest bit first. Gates that nothing prints are left out.
void write_aiger(const Netlist& netlist, AigerForm form, Runtime& runtime);

}  // namespace bitloom::booleanfu
