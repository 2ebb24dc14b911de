// A proof is data: the provers write it, and the checker works out from it the program's fate. Each kind starts from
// the state after `step` steps, which the checker gets by running the program itself.

#pragma once

#include <cstdint>
#include <optional>
#include <variant>

#include "languages/boolshit/bits.hpp"

namespace bitloom::boolshit {

// After `step` steps the program has ended, or is about to run `<` on cell 0.
struct Ending {
    std::uint64_t step;
};

// A word that stands n times before a cell, at or left of the pointer.
struct Repeater {
    std::uint64_t cell;
    Bits word;
};

// Let S(n) be the state after `step` steps, with n copies of each repeater put into its tape. Then S(n) leads to
// S(n + 1) for every n, and S(0) does so in `period` steps.
struct Recurrence {
    enum class Kind { cycle, drift, bounce };  // for the explanation only

    Kind kind;
    std::uint64_t step;
    std::uint64_t period;
    MeteredVector<Repeater> repeaters;  // from left to right
};

// The tape on either side of the pointer is read from its far end by an automaton, whose nodes thus stand for sets of
// half-tapes. Node 0 is the blank on the right, and on the left the cells before the set's floor.
struct Link {
    std::uint32_t from;
    std::uint32_t bit;
    std::uint32_t to;

    bool operator==(const Link&) const = default;
};

// A set of states.
struct Situation {
    std::uint32_t command;
    std::uint32_t left;  // a node
    std::uint32_t bit;
    std::uint32_t right;

    bool operator==(const Situation&) const = default;
};

// A weighted sum of the cells left of the pointer, the cells right of it up to the blank, and the ones on the tape.
struct Measure {
    std::int16_t left = 0;
    std::int16_t right = 0;
    std::int16_t ones = 0;

    bool operator==(const Measure&) const = default;
};

// A state's height is the pair (stage, measure + offset), as its situation's rank gives them.
struct Rank {
    std::uint32_t stage = 0;
    Measure measure{};
    std::int32_t offset = 0;
};

// How far a left half has come through the strings: twice the number that close after the floor, plus 1 if a data cell
// comes next.
using Progress = std::uint32_t;
constexpr Progress any_progress = UINT32_MAX;

// Situations that hold the state after `step` steps, and every successor of a state that they hold.
struct ClosedSet {
    std::uint64_t step;
    std::uint64_t floor;  // the pointer never goes left of this cell
    // The first links spell the tape at the start: on the left from the floor, on the right from {0, 0, 0} inwards.
    MeteredVector<Link> left;
    MeteredVector<Link> right;
    MeteredVector<Situation> situations;       // the first holds the start
    MeteredVector<std::uint32_t> added_links;  // for each that moves: the link for the cell that it leaves

    // The rest, if given, shows that a string never completes. A flip is early if the progress of its left node is
    // known. Every other step lowers the heights, compared ranking by ranking; so early flips never cease.
    MeteredVector<Progress> progress;
    MeteredVector<MeteredVector<Rank>> rankings;
};

using Proof = std::variant<Ending, Recurrence, ClosedSet>;

// What a proof shows.
struct Fate {
    // What comes after the settled cells.
    enum class Sequel {
        unknown,
        repeats,   // `repeat`, for ever, and all of it settles
        restless,  // a cell that is flipped for ever
        stuck,     // the rest of a string that never completes
    };

    Bits settled;
    Sequel sequel;
    Bits repeat;
    std::optional<std::uint32_t> fault{};  // the `<` that falls off; then nothing else counts

    // The final value of a cell that is known to have one.
    bool operator[](std::uint64_t cell) const {
        return cell < settled.size() || repeat.empty() ? settled[cell]
                                                       : repeat[(cell - settled.size()) % repeat.size()];
    }
};

}  // namespace bitloom::boolshit
