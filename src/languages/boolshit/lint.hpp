// What `check` warns about. A program reads no input, so whatever a short search proves is true of every run.

#pragma once

#include "languages/boolshit/syntax.hpp"

namespace bitloom::boolshit {

void lint_code(const Code& code, Warnings& warnings, Meter& meter);

}  // namespace bitloom::boolshit
