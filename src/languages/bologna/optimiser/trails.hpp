// Most scans pass over cells that an earlier one has just passed, as on the way to an array's end and back:
//
//     [- >>>>[>>>>]+[<<<<] <<<<]
//
// A *trail* is a stretch of one lane in which no cell is 0. Compiled code keeps its two ends. A scan that comes onto it
// jumps to the far end, and each scan leaves what it has passed as the trail, so the loop above takes the same time a
// round however long the array is. A write that may put a 0 into the lane *trims* the trail first.
//
// Where the ends are is left to the run. Only lanes must be known, so a trail lasts for as long as every loop's round
// moves by whole strides.

#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "languages/bologna/optimiser/optimise.hpp"

namespace bitloom::bologna {

constexpr std::size_t most_trails = 16;

struct Trim {
    enum class Keeps : std::uint8_t { nothing, left, right };

    std::uint8_t trail;
    Keeps keeps = Keeps::nothing;
    Offset last = 0;  // the last cell that it may keep on that side
};

struct TrailNotes {
    std::vector<Trim> before{};
    std::vector<Trim> after{};
    std::optional<std::uint8_t> follows{};  // for a scan
};

using Trails = std::unordered_map<const Node*, TrailNotes>;

// Lays trails where the profile says that they save more than trimming them costs.
Trails plan_trails(const Body& body, const Job& job);

}  // namespace bitloom::bologna
