// What editors and the profiler are told about a program.

#pragma once

#include "languages/bologna/code.hpp"

namespace bitloom::bologna {

Outline outline_of(const Code& code);
// Hints that say which cell the pointer is on.
Annotations annotations_of(const Code& code);
std::string explanation_of(const Code& code, Span span);

}  // namespace bitloom::bologna
