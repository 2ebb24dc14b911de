// Wherever a trail is kept, it starts empty, and every node that may clear a cell of its lane trims it. So it is right
// whichever stretches the costs choose, and whichever side a trim keeps.

#include "languages/bologna/optimiser/trails.hpp"

#include <algorithm>
#include <cstdlib>

#include "languages/bologna/optimiser/trail_costs.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

using Keeps = Trim::Keeps;

constexpr std::size_t trails_per_stride = 4;

// Lays the trail of one lane.
class TrailLayer {
public:
    TrailLayer(std::size_t trail, Lanes& lanes, const Job& job, Trails& trails)
        : trail_(static_cast<std::uint8_t>(trail)), lanes_(lanes), costs_(lanes, job), trails_(trails) {}

    // Keeps it through the best stretch of these nodes, and tries inside the others.
    void cover(Nodes nodes, Offset start) {
        const TrailCosts::Stretch kept = costs_.best_stretch(nodes, start);
        if (!kept.nodes.empty()) {
            trails_[kept.nodes.data()].before.push_back({trail_});
            side_ = Keeps::nothing;
            keep_through(kept.nodes, kept.phase);
        }
        lanes_.for_each(nodes, start, [&](const Node& node, Offset phase) {
            const bool done = !kept.nodes.empty() && &node >= &kept.nodes.front() && &node <= &kept.nodes.back();
            if (const Loop* const loop = wandering(node); loop != nullptr && !done) cover(loop->body, phase);
        });
    }

private:
    void keep_through(Nodes nodes, Offset start) {
        lanes_.for_each(nodes, start, [&](const Node& node, Offset phase) {
            const Loop* const loop = wandering(node);
            if (lanes_.is_scanned_by(node, phase)) {
                trails_[&node].follows = trail_;
            } else if (loop == nullptr) {
                trim(node, lanes_.cleared_by(node, phase));
            } else if (loop->shortcut || costs_.is_too_dear(node, phase)) {  // a shortcut passes its body's trims by
                cover(loop->body, phase);
                trails_[&node].after.push_back({trail_});
            } else {
                if (side_ == Keeps::nothing) pass(node);
                keep_through(loop->body, phase);
            }
            if (loop == nullptr) pass(node);
        });
    }

    // Takes `side_` past the node.
    void pass(const Node& node) {
        if (const Offset stride = far_sweep(node)) side_ = stride > 0 ? Keeps::left : Keeps::right;
        if (const Loop* const loop = wandering(node)) {
            for (const Node& inner : loop->body) pass(inner);
        }
    }

    // A loop that moves towards the side that is kept does most harm in its last round.
    void trim(const Node& node, Range cleared) {
        if (cleared.empty()) return;
        if (side_ == Keeps::nothing || cleared.contains(Lanes::any_cell))
            return trails_[&node].before.push_back({trail_});
        const Loop* const loop = std::get_if<Loop>(&node.what);
        const Offset move = loop != nullptr ? *loop->footprint.move : 0;
        const Offset last = side_ == Keeps::left ? cleared.lowest - lanes_.stride : cleared.highest + lanes_.stride;
        if (side_ == Keeps::left ? move < 0 : move > 0) {
            trails_[&node].after.push_back({trail_, side_, last - move});
        } else {
            trails_[&node].before.push_back({trail_, side_, last});
        }
    }

    std::uint8_t trail_;
    Lanes& lanes_;
    TrailCosts costs_;
    Trails& trails_;
    Keeps side_ = Keeps::nothing;  // where the trail lies from the pointer, after the latest far sweep
};

// Lists, for each lane with a far scan, the phase of the start.
void find_lanes(Nodes nodes, Offset start, Lanes& lanes, std::vector<Offset>& phases) {
    lanes.for_each(nodes, start, [&](const Node& node, Offset phase) {
        if (lanes.is_scanned_by(node, 0) && !ranges::contains(phases, lanes.reduced(-phase)))
            phases.push_back(lanes.reduced(-phase));
        if (const Loop* const loop = wandering(node)) find_lanes(loop->body, phase, lanes, phases);
    });
}

// Takes each run of nodes that keep to their lanes.
void lay_trails(Nodes nodes, std::size_t first_trail, Lanes& lanes, const Job& job, Trails& trails) {
    while (!nodes.empty()) {
        std::size_t count = 0;
        while (count < nodes.size() && lanes.shift_of(nodes[count])) ++count;
        std::vector<Offset> phases;
        find_lanes(nodes.first(count), 0, lanes, phases);
        for (std::size_t i = 0; i < std::min(phases.size(), trails_per_stride); ++i)
            TrailLayer(first_trail + i, lanes, job, trails).cover(nodes.first(count), phases[i]);
        if (count == nodes.size()) return;
        if (const Loop* const loop = std::get_if<Loop>(&nodes[count].what))
            lay_trails(loop->body, first_trail, lanes, job, trails);
        nodes = nodes.subspan(count + 1);
    }
}

void find_strides(const Body& body, std::vector<Offset>& strides) {
    for (const Node& node : body) {
        const Offset stride = std::abs(far_scan(node));
        if (stride != 0 && !ranges::contains(strides, stride)) strides.push_back(stride);
        if (const Loop* const loop = std::get_if<Loop>(&node.what)) find_strides(loop->body, strides);
    }
}

}  // namespace

Trails plan_trails(const Body& body, const Job& job) {
    Trails trails;
    std::vector<Offset> strides;
    if (job.tuning.trails) find_strides(body, strides);
    for (std::size_t i = 0; i < std::min(strides.size(), most_trails / trails_per_stride); ++i) {
        Lanes lanes(strides[i], job);
        lay_trails(body, i * trails_per_stride, lanes, job, trails);
    }
    return trails;
}

}  // namespace bitloom::bologna
