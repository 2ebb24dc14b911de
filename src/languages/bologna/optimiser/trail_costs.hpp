// Where the profile says that a trail on one lane saves more than it costs. Any answer is right; a bad one is only
// slow.

#pragma once

#include <unordered_map>

#include "languages/bologna/optimiser/lanes.hpp"

namespace bitloom::bologna {

class TrailCosts {
public:
    TrailCosts(Lanes& lanes, const Job& job) : lanes_(lanes), job_(job) {}

    struct Stretch {
        Nodes nodes{};
        Offset phase = 0;
    };
    // From the first node that gains by a trail to the last, if that pays. Otherwise it is empty.
    Stretch best_stretch(Nodes nodes, Offset phase);
    // For a loop that wanders: whether trimming in it costs more than finding the trail again after it.
    bool is_too_dear(const Node& loop, Offset phase) { return worth_of(loop, phase).too_dear; }

private:
    // In instructions, each time that the code runs.
    struct Worth {
        double saving = 0;
        double cost = 0;
        bool too_dear = false;
    };

    Worth worth_of(const Node& node, Offset phase);
    Worth worth_of(Nodes nodes, Offset start);

    Lanes& lanes_;
    const Job& job_;
    std::unordered_map<const Node*, Worth> worths_;
};

}  // namespace bitloom::bologna
