// The optimised tree of a whole program, for code that is never compiled again.

#pragma once

#include <string_view>

#include "languages/bologna/optimiser/optimise.hpp"

namespace bitloom::bologna::c {

// Guesses are only in shortcuts, so any other guard that fails means a fault. A block that lies too deep for the
// optimiser is a Place.
struct Plan {
    // `input` is for the rehearsal.
    Plan(const Code& original, std::string_view input, const Tuning& tuning, Meter& meter);

    Code code;  // what the optimiser has seen; its commands have the original's numbers
    Profile profile;
    Workshop workshop;
    Job job;
    Body body;
};

}  // namespace bitloom::bologna::c
