// What code does to the lanes of one stride. These are facts, on which trails rest. A *phase* is how far the pointer is
// to the right of a lane, modulo the stride.

#pragma once

#include <optional>
#include <span>
#include <unordered_map>

#include "languages/bologna/optimiser/optimise.hpp"

namespace bitloom::bologna {

using Nodes = std::span<const Node>;

// The node, if it is a loop whose round moves by what only the run knows. Only those have scans in them.
const Loop* wandering(const Node& node);
// The stride of a sweep that goes far, or of one that also only looks for a 0. Otherwise 0.
Offset far_sweep(const Node& node);
Offset far_scan(const Node& node);

class Lanes {
public:
    static constexpr Range any_cell{INT32_MIN, INT32_MAX};

    Lanes(Offset stride, const Job& job) : stride(stride), job_(job) {}

    Offset reduced(std::int64_t distance) const { return static_cast<Offset>((distance % stride + stride) % stride); }
    // What the node adds to a phase, if that is known.
    std::optional<Offset> shift_of(const Node& node);

    // Gives `visit` each node with its phase. All their shifts are known.
    void for_each(Nodes nodes, Offset phase, const auto& visit) {
        for (const Node& node : nodes) {
            job_.meter.spend(16);
            visit(node, phase);
            phase = reduced(phase + shift_of(node).value());
        }
    }

    // Whether the node scans the lane, and goes far.
    bool is_scanned_by(const Node& node, Offset phase) const;
    // The cells of the lane that may become 0 in a node that does not wander, or in one round of it.
    Range cleared_by(const Node& node, Offset phase) const;

    const Offset stride;

private:
    bool keeps_lanes(const Loop& loop);

    const Job& job_;
    std::unordered_map<const Loop*, bool> keeps_lanes_;
};

}  // namespace bitloom::bologna
