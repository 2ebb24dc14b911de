// From commands to an optimised tree. Each pass has a file, and optimise.cpp says in which order they are tried.

#pragma once

#include <functional>
#include <map>
#include <optional>

#include "ir/target.hpp"
#include "languages/bologna/optimiser/profile.hpp"
#include "languages/bologna/optimiser/tree.hpp"

namespace bitloom::bologna {

// Runs as many rounds of a while loop as it can.
struct Leap {
    Effect effect;
    bool ends;  // that is likely to be all of them
};

// What one job leaves for the next. Compilers write the same loop in many places, and each is compiled again with the
// loops round it.
struct Workshop {
    Workshop(unsigned cell_bytes, const Tuning& tuning, Meter& meter) : algebra(cell_bytes, tuning, meter) {}

    Algebra algebra;
    std::map<std::vector<std::int64_t>, std::optional<Leap>> leaps;  // by all that the search for one depends on
};

// What every pass works with.
struct Job {
    const Code& code;
    Region region;
    const Profile& profile;
    const ir::Target& target;
    Meter& meter;
    Workshop& workshop;
    const Tuning& tuning = profile.tuning;
    Algebra& algebra = workshop.algebra;
    Lease lease{meter};  // for the tree

    bool can_manage(const Effect& effect, std::size_t spare_assignments = 0) const {
        return is_manageable(effect, algebra, tuning, spare_assignments);
    }
};

Body optimise(Job& job);

// Throws std::logic_error if the tree breaks one of its rules.
void verify_tree(const Body& body, const Job& job);
// Gives the listing a line at a time.
void print_tree(const Body& body, const Job& job, const std::function<void(std::string_view)>& write);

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

// The round does not move. The leap's only guards are the round's guesses.
std::optional<Leap> leap(const FlatRound& round, const BlockProfile& profile, Job& job);

// Many rounds of a while loop that counts in binary along the tape.
std::optional<Effect> leap_tape_counter(const Loop& loop, Job& job);

// The whole effect of a for loop, or else a shortcut for it.
std::optional<Effect> close_counted(const FlatRound& round, Loop& loop, Job& job);

// `round` moves, and has no guards.
std::optional<Bulk> plan_bulk(const Effect& round, Job& job);

}  // namespace bitloom::bologna
