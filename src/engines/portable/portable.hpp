// The engine that runs everywhere, in the browser too: it translates IR to a bytecode and interprets that.

#pragma once

#include "engines/engine.hpp"

namespace bitloom::engines::portable {

Backend backend();

}  // namespace bitloom::engines::portable
