// What editors and the profiler are told about a program.

#pragma once

#include "languages/boolx/code.hpp"

namespace bitloom::boolx {

Outline outline_of(const Code& code);
// Each label is a symbol, with its number as a hint. Each jump and call has a hint that says where it goes.
Annotations annotations_of(const Code& code, Meter& meter);
std::string explanation_of(Op op);

}  // namespace bitloom::boolx
