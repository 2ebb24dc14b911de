// BoolX as the tiering driver sees it. Each label is a site, and a region is the warm labels that the hot one leads to.

#pragma once

#include <memory>

#include "languages/boolx/code.hpp"
#include "languages/guest.hpp"

namespace bitloom::boolx {

std::unique_ptr<Guest> make_guest(const Code& code, Runtime& runtime, const Tuner& tuner);

}  // namespace bitloom::boolx
