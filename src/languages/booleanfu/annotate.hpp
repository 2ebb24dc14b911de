// What editors and the profiler are told about a program, which must have no error.

#pragma once

#include "runtime/meter.hpp"
#include "source/outline.hpp"

namespace bitloom::booleanfu {

Outline outline_of(const Source& source);
// The names, and hints that give the stack's depth.
Annotations annotations_of(const Source& source, Meter& meter);
std::string explanation_of(const Source& source, Span command);

}  // namespace bitloom::booleanfu
