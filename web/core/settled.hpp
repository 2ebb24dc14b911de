// What a proof says about the future of a Boolshit tape.

#pragma once

#include <cstdint>

#include "languages/load.hpp"

namespace bitloom::web {

// A number of cells, from the first, that no `~` touches after so many steps. It is 0 if there is no proof to be had
// quickly, and for a program in another language.
std::uint64_t cells_settled_after(const Loaded& loaded, std::uint64_t steps);

}  // namespace bitloom::web
