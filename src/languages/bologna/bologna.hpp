// Bologna, by Trevin Small, and brainfuck, by Urban Müller, which it extends.

#pragma once

#include "languages/language.hpp"

namespace bitloom::bologna {

struct Code;

Language language();
Language brainfuck();

// A program's commands; null if it is in another language.
const Code* code_of(const ParsedProgram& program);

}  // namespace bitloom::bologna
