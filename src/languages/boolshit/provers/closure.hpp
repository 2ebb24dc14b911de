// Builds a closed set. The tape at the start is kept exactly; of every half-tape that arises later only a summary is
// kept, so that there are finitely many. When the pointer moves back into a half-tape, it may find there anything that
// was ever put on a half-tape with that summary.

#pragma once

#include <cstdint>
#include <optional>

#include "languages/boolshit/proof.hpp"
#include "languages/boolshit/provers/survey.hpp"

namespace bitloom::boolshit {

// What a summary keeps.
struct Abstraction {
    unsigned width = 1;       // this many cells next to the pointer,
    bool footprints = false;  // each with its footprint;
    bool markers = false;     // which markers there are anywhere in the half-tape;
    unsigned modulus = 1;     // and its length modulo this
};

// What is to be shown, from the runner's present state on.
struct Goal {
    const Code& code;
    const Runner& runner;
    const Survey& survey;
    std::uint64_t floor;    // the pointer never goes left of this cell,
    std::uint64_t settled;  // no `~` runs left of this one,
    bool stuck;             // and the string that is open there never completes
};

// A step from one situation to another, with its change in each count that a Measure weighs.
struct Transition {
    std::uint32_t from;
    std::uint32_t to;
    Measure change;
};

struct Closure {
    std::optional<ClosedSet> set;           // without rankings; nothing if the goal is missed or the budget spent
    MeteredVector<Transition> transitions;  // for a `stuck` goal, all but the early flips
    std::uint64_t work;                     // more than the budget, if that is why there is no set
    bool may_end;
};

Closure close(const Goal& goal, const Abstraction& abstraction, std::uint64_t budget, Meter& meter);

// Looks for rankings under which every transition descends, and adds them to the set.
bool add_rankings(ClosedSet& set, MeteredVector<Transition> transitions, Meter& meter);

}  // namespace bitloom::boolshit
