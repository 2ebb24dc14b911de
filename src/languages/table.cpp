// The table of languages. Where several share an extension, the first to claim a file gets it.

#include "languages/booleanfu/booleanfu.hpp"
#include "languages/language.hpp"

namespace bitloom {

std::vector<Language> all_languages() { return {booleanfu::language()}; }

}  // namespace bitloom
