// From commands to an optimised tree. Each pass has a file, and optimise.cpp says in which order they are tried.

#pragma once

#include <optional>

#include "ir/target.hpp"
#include "languages/bologna/optimiser/profile.hpp"
#include "languages/bologna/optimiser/tree.hpp"

namespace bitloom::bologna {

// What every pass works with.
struct Job {
    const Code& code;
    Region region;
    const Profile& profile;
    const ir::Target& target;
    Meter& meter;
    Algebra algebra{code.rules.cell_bytes, meter};
    Lease lease{meter};  // for the tree
    // How often each kind of loop was summed up, for listings.
    struct Tally {
        int closed_forms = 0;
        int leaps = 0;
        int ladders = 0;
        int selects = 0;
        int flat_rounds = 0;
        int sweeps = 0;
        int travelling = 0;
    } tally{};
};

Body optimise(Job& job);

// The passes.

// The region as a tree, in which only loops that just add constants are summed up.
Body build_tree(Job& job);

// Joins neighbouring effects, and uses the constants that they leave. Returns whether the body ends on a cell that is
// 0.
bool fuse(Body& body, Job& job);
Footprint footprint_of(const Body& body, const Job& job);
Footprint footprint_of(const Node& node, const Job& job);

// If the loop is a ladder, takes its steps out of it as one effect, and leaves the loop that they led to.
std::optional<Effect> take_ladder(Node& node, Job& job);

// One round of a loop as one effect, with selects for its branches.
struct FlatRound {
    Effect effect;
    std::vector<Assignment> guesses{};  // at constant cells; they are its first guards
    bool fits_first = true;             // those have held in first rounds too
};
std::optional<FlatRound> flatten_round(const Loop& loop, Job& job);
// The same for a whole loop that runs at most once.
std::optional<Effect> flatten_branch(const Node& node, Job& job);

// Runs as many rounds as it can of a while loop whose round this is, and which does not move. Its only guards are
// the round's guesses.
std::optional<Effect> leap(const FlatRound& round, const BlockProfile& profile, Job& job);

// The whole effect of a for loop, or else a shortcut for it.
std::optional<Effect> close_counted(const FlatRound& round, Loop& loop, Job& job);

// `round` moves, and has no guards.
std::optional<Bulk> plan_bulk(const Effect& round, Job& job);

}  // namespace bitloom::bologna
