// The optimiser's form of a program: a tree of loops over effects. Each node counts its cells from where the pointer is
// when it starts.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "languages/bologna/code.hpp"
#include "languages/bologna/optimiser/effect.hpp"

namespace bitloom::bologna {

// An operand that is not wrapped: the number in a cell, or else a constant.
struct Amount {
    std::optional<Expr> cell{};
    std::int64_t constant = 0;
};

struct Print {
    Expr byte;
    Amount times;
};

struct Read {};

// A `<`, `>` or `:` whose distance is not known, or that may meet an edge.
struct Place {
    Op op;
    Amount amount;
};

// Leaves the rest to the plain machine.
struct Exit {};

// Stands for rounds of a loop whenever its guards hold. Otherwise the body runs.
struct Shortcut {
    // As many as it can, which should be all that are left, or just some. Either may be none, so the body runs too.
    static constexpr std::int64_t all = -1;
    static constexpr std::int64_t some = 0;

    Effect effect;
    std::int64_t rounds;
};

// Takes many rounds of a sweep at once. Lanes are the sets of cells that lie whole strides apart.
struct Bulk {
    // An ir::Op::sweep over the lane from `cell` on.
    struct Pass {
        ir::Op op;
        Offset cell;
        std::optional<Offset> source;
        std::uint64_t constant = 0;
    };
    // A cell that each round hands to the next, with `step` added.
    struct Traveller {
        Offset cell;
        std::uint64_t step;
    };

    std::vector<Guard> guards{};
    // These limit the rounds: the lane of the tested cell coming to a value, and lanes ceasing to be 0.
    std::optional<std::uint64_t> stop{};
    std::vector<Offset> clear_lanes{};
    std::vector<Traveller> travellers{};  // one in the tested cell limits them too
    Effect before{};                      // once the travellers are taken up
    std::vector<Pass> passes{};
    Effect after{};  // at the end, before they are put down

    // Whether it only looks for a 0.
    bool is_scan() const {
        return stop == 0 && guards.empty() && clear_lanes.empty() && travellers.empty() && passes.empty() &&
               before.is_empty();
    }
};

// For listings.
inline std::string name_of(const Bulk& bulk) {
    if (bulk.is_scan()) return "scan";
    return bulk.travellers.empty() ? "in bulk" : "in bulk, with a traveller";
}

// How far a loop that moves has been seen to go: so far that vectors and trails pay, so near that it is not even worth
// being ready for more, or neither. If that changes, the next profile will show it.
enum class Distance : std::uint8_t { near, mixed, far };

// What holds of every run of some code.
struct Footprint {
    std::optional<Offset> move = 0;  // without it, the rest means nothing
    Range visits{};
    std::optional<std::vector<Offset>> writes = std::vector<Offset>{};  // nothing if they are too many to list
};

struct Node;
using Body = std::vector<Node>;

struct Loop {
    enum class Kind : std::uint8_t { once, while_set, counted };

    Kind kind;
    std::uint32_t block;
    Expr test;  // for entering it
    Body body;
    Amount count{};         // of a for loop
    bool clears = false;    // it is a `[…]`, and so ends on a cell that is 0
    bool entered = false;   // by the plain machine, which has run its bracket
    Footprint footprint{};  // of a round
    std::optional<Shortcut> shortcut{};
    std::optional<Bulk> bulk{};
    Distance distance = Distance::mixed;
};

struct Node {
    std::uint32_t command;  // where the plain machine can take over before it
    std::variant<Effect, Print, Read, Place, Exit, Loop> what;
};

// The body's effect, if it is nothing else.
inline const Effect* sole_effect(const Body& body) {
    static const Effect nothing;
    if (body.empty()) return &nothing;
    return body.size() == 1 ? std::get_if<Effect>(&body[0].what) : nullptr;
}

// Whether a sweep can run on until it ends without looking at the edges: at worst it stops one stride beyond them.
inline bool is_plain_scan(const Loop& loop) {
    if (!loop.bulk || !loop.bulk->is_scan()) return false;
    const Effect& round = *sole_effect(loop.body);
    return Range{std::min(round.move, 0), std::max(round.move, 0)}.contains(round.visits);
}

}  // namespace bitloom::bologna
