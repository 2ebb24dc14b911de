// Bologna, by Trevin Small, and brainfuck, by Urban Müller, which it extends.

#pragma once

#include "languages/language.hpp"

namespace bitloom::bologna {

Language language();
Language brainfuck();

}  // namespace bitloom::bologna
