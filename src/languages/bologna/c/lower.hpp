// From the optimised tree to C.

#pragma once

#include <cstdint>
#include <string>

#include "languages/bologna/c/plan.hpp"

namespace bitloom::bologna::c {

struct Lowered {
    std::string functions;  // the last is `cell *run(cell *p)`
    std::int64_t margin;    // the cells that they need beyond either end of the tape
    bool interprets;        // whether they call the plain machine
    bool searches;
    bool has_trails;
};

// `code` is the original, and `timed` has every loop look at the clock.
Lowered lower(const Code& code, Plan& plan, bool timed);

}  // namespace bitloom::bologna::c
