// Bologna and brainfuck as the tiering driver sees them. Each loop is a site, and its region is the loop itself.

#pragma once

#include <memory>

#include "engines/tiering.hpp"
#include "languages/bologna/code.hpp"

namespace bitloom::bologna {

std::unique_ptr<engines::Guest> make_guest(const Code& code, Runtime& runtime);

}  // namespace bitloom::bologna
