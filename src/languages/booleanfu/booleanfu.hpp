// BooleanFu, by Zachary Smith: logic gates on a stack of bits.

#pragma once

#include "languages/language.hpp"

namespace bitloom::booleanfu {

struct Netlist;

Language language();

// The circuit that a program describes; null if the program is in another language.
const Netlist* netlist_of(const ParsedProgram& program);

}  // namespace bitloom::booleanfu
