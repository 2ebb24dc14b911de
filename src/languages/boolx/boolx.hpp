// BoolX, by Andrea Calligaris: cells of any number of bits, a queue, and functions.

#pragma once

#include "languages/language.hpp"

namespace bitloom::boolx {

Language language();

}  // namespace bitloom::boolx
