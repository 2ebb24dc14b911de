// Turns commands into steps, in one pass and for both dialects. Straight code is summed up in a Ledger. A loop's body
// is optimised by itself, and if it comes to a single Effect, the loop may too.
//
// Bologna's pointer stops at the ends of the memory. Where the optimiser knows which cell it is on, it works that out.
// Elsewhere it assumes that no end is met, and puts one guard before all the code that shares the assumption.

#pragma once

#include "languages/bologna/compiler/profile.hpp"
#include "languages/bologna/compiler/steps.hpp"

namespace bitloom::bologna {

// The steps end by leaving.
Steps optimise(const Code& code, const Region& region, const Profile& profile, Meter& meter);

}  // namespace bitloom::bologna
