// The table of languages. Where several share an extension, the first to claim a file gets it.

#include "languages/bologna/bologna.hpp"
#include "languages/booleanfu/booleanfu.hpp"
#include "languages/boolshit/boolshit.hpp"
#include "languages/boolx/boolx.hpp"
#include "languages/language.hpp"

namespace bitloom {
namespace {

Language known_as(std::string_view short_name, Language language) {
    language.short_name = short_name;
    return language;
}

}  // namespace

std::vector<Language> all_languages() {
    return {known_as("bx", boolx::language()), bologna::language(), known_as("bf", bologna::brainfuck()),
            known_as("bfu", booleanfu::language()), known_as("bsh", boolshit::language())};
}

}  // namespace bitloom
