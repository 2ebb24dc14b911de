// Bologna and brainfuck as the tiering driver sees them. Each loop is a site, and its region is the loop itself.

#pragma once

#include <memory>

#include "languages/bologna/code.hpp"
#include "languages/guest.hpp"

namespace bitloom::bologna {

std::unique_ptr<Guest> make_guest(const Code& code, Runtime& runtime, const Tuner& tuner);

}  // namespace bitloom::bologna
