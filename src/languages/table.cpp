// The table of languages. Where several share an extension, the first to claim a file gets it.

#include "languages/bologna/bologna.hpp"
#include "languages/booleanfu/booleanfu.hpp"
#include "languages/boolshit/boolshit.hpp"
#include "languages/boolx/boolx.hpp"
#include "languages/language.hpp"

namespace bitloom {

std::vector<Language> all_languages() {
    return {boolx::language(), bologna::language(), bologna::brainfuck(), booleanfu::language(), boolshit::language()};
}

}  // namespace bitloom
