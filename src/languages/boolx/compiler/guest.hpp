// BoolX as the tiering driver sees it. Each label is a site, and a region is the warm labels that the hot one leads to.

#pragma once

#include <memory>

#include "engines/tiering.hpp"
#include "languages/boolx/code.hpp"

namespace bitloom::boolx {

std::unique_ptr<engines::Guest> make_guest(const Code& code, Runtime& runtime);

}  // namespace bitloom::boolx
