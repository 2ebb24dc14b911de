// What editors and the profiler are told about a program.

#pragma once

#include "languages/boolshit/syntax.hpp"

namespace bitloom::boolshit {

Outline outline_of(const Code& code);
// Hints that say which cell the pointer is on.
Annotations annotations_of(const Source& source, const Code& code);
std::string explanation_of(Op op);

}  // namespace bitloom::boolshit
