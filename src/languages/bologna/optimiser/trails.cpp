#include "languages/bologna/optimiser/trails.hpp"

#include <algorithm>
#include <cstdlib>
#include <span>

#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

using Nodes = std::span<const Node>;
using Keeps = Trim::Keeps;

// The stride of a sweep that has been seen to go far. Otherwise 0.
Offset long_sweep(const Node& node, const Job& job) {
    const std::uint64_t far = job.target.vector_bytes == 0 ? 32 : 8;
    const Loop* const loop = std::get_if<Loop>(&node.what);
    if (loop == nullptr || loop->entered || job.profile[loop->block].mean_rounds() < far) return 0;
    return loop->footprint.move.value_or(0);
}

// The same, if it only looks for a 0.
Offset long_scan(const Node& node, const Job& job) {
    const Offset stride = long_sweep(node, job);
    if (stride == 0) return 0;
    const Loop& loop = std::get<Loop>(node.what);
    return loop.bulk && is_plain_scan(*loop.bulk, *sole_effect(loop.body)) ? stride : 0;
}

// Plans the trails of one stride. A *phase* is how far the pointer is to the right of a lane, modulo the stride.
class Planner {
public:
    Planner(Offset stride, std::size_t first_trail, const Job& job, Trails& trails)
        : stride_(stride), first_trail_(first_trail), job_(job), trails_(trails) {}

    static constexpr std::size_t most_lanes = 4;

    // Takes each run of nodes that keep to their lanes.
    void plan(Nodes nodes) {
        while (!nodes.empty()) {
            std::size_t count = 0;
            while (count < nodes.size() && shift_of(nodes[count])) ++count;
            std::vector<Offset> phases;
            find_lanes(nodes.first(count), 0, phases);
            for (std::size_t i = 0; i < std::min(phases.size(), most_lanes); ++i) {
                trail_ = static_cast<std::uint8_t>(first_trail_ + i);
                worths_.clear();
                cover(nodes.first(count), phases[i]);
            }
            if (count == nodes.size()) return;
            if (const Loop* const loop = std::get_if<Loop>(&nodes[count].what)) plan(loop->body);
            nodes = nodes.subspan(count + 1);
        }
    }

private:
    // In instructions, each time that the code runs.
    struct Worth {
        double saving = 0;
        double cost = 0;
        bool forgets = false;  // for a loop: it would be too dear to keep the trail through it
    };

    static constexpr double trim_cost = 4;
    static constexpr double follow_cost = 14;

    Offset reduced(std::int64_t distance) const {
        return static_cast<Offset>((distance % stride_ + stride_) % stride_);
    }

    // What the node adds to a phase, if that is known.
    std::optional<Offset> shift_of(const Node& node) {
        if (const Effect* const effect = std::get_if<Effect>(&node.what)) return reduced(effect->move);
        if (std::holds_alternative<Place>(node.what)) return std::nullopt;
        const Loop* const loop = std::get_if<Loop>(&node.what);
        return loop == nullptr || keeps_lanes(*loop) ? std::optional(0) : std::nullopt;
    }

    bool keeps_lanes(const Loop& loop) {
        if (loop.footprint.move) return reduced(*loop.footprint.move) == 0;
        if (const auto known = keeps_lanes_.find(&loop); known != keeps_lanes_.end()) return known->second;
        std::optional<Offset> phase = 0;
        for (auto node = loop.body.begin(); phase && node != loop.body.end(); ++node) {
            const auto shift = shift_of(*node);
            phase = shift ? std::optional(reduced(*phase + *shift)) : std::nullopt;
        }
        return keeps_lanes_[&loop] = phase == 0;
    }

    void for_each(Nodes nodes, Offset phase, const auto& visit) {
        for (const Node& node : nodes) {
            job_.meter.spend(16);
            visit(node, phase);
            phase = reduced(phase + shift_of(node).value_or(0));
        }
    }

    // Null unless the node is a loop that may have scans in it.
    static const Loop* wandering(const Node& node) {
        const Loop* const loop = std::get_if<Loop>(&node.what);
        return loop != nullptr && !loop->footprint.move ? loop : nullptr;
    }

    // Lists, for each lane with a long scan, the phase of the start.
    void find_lanes(Nodes nodes, Offset start, std::vector<Offset>& phases) {
        for_each(nodes, start, [&](const Node& node, Offset phase) {
            if (std::abs(long_scan(node, job_)) == stride_ && !ranges::contains(phases, reduced(-phase)))
                phases.push_back(reduced(-phase));
            if (const Loop* const loop = wandering(node)) find_lanes(loop->body, phase, phases);
        });
    }

    bool follows(const Node& node, Offset phase) const {
        return phase == 0 && std::abs(long_scan(node, job_)) == stride_;
    }

    // The cells of the lane that may become 0 in a node that does not wander, or in one round of it.
    Range cleared_by(const Node& node, Offset phase) const {
        constexpr Range any{INT32_MIN, INT32_MAX};
        const Loop* const loop = std::get_if<Loop>(&node.what);
        const Effect* const effect = loop != nullptr ? sole_effect(loop->body) : std::get_if<Effect>(&node.what);
        Range cleared;
        const auto include = [&](Offset cell) {
            if (reduced(phase + cell) == 0) cleared.include({cell, cell});
        };
        if (effect != nullptr) {
            for (const auto& [cell, value] : effect->assignments) {
                if (job_.algebra[value].least == 0) include(cell);
            }
        } else if (loop != nullptr) {
            if (!loop->footprint.writes) return any;
            for (const Offset cell : *loop->footprint.writes) include(cell);
        } else if (std::holds_alternative<Read>(node.what)) {
            include(0);
        }
        return cleared;
    }

    Worth worth_of(const Node& node, Offset phase) {
        const double dearer = job_.target.vector_bytes == 0 ? 3 : 1;  // than a step of a scan
        if (!follows(node, phase) && wandering(node) == nullptr)
            return {.cost = cleared_by(node, phase).empty() ? 0 : dearer * trim_cost};
        if (const auto known = worths_.find(&node); known != worths_.end()) return known->second;
        const Loop& loop = std::get<Loop>(node.what);
        const BlockProfile& seen = job_.profile[loop.block];
        const double share =
            seen.tests == 0 ? 0.5 : std::min(1.0, static_cast<double>(seen.entries) / static_cast<double>(seen.tests));
        const auto rounds = static_cast<double>(std::max<std::uint64_t>(seen.mean_rounds(), 1));
        if (follows(node, phase)) {
            const double by_vectors = 40 + rounds * stride_ * job_.code.rules.cell_bytes / 8;
            return {share * std::min(3 * rounds, by_vectors), share * dearer * follow_cost};
        }
        // The loop that a unit starts in has only begun.
        const double times = loop.entered ? std::max(rounds, 16.0) : share * rounds;
        const Worth round = worth_of(loop.body, phase);
        const bool forgets = loop.shortcut || times * (round.cost - round.saving) > dearer * 2 * follow_cost;
        return worths_[&node] = forgets ? Worth{0, dearer, true} : Worth{times * round.saving, times * round.cost};
    }

    Worth worth_of(Nodes nodes, Offset start) {
        Worth all;
        for_each(nodes, start, [&](const Node& node, Offset phase) {
            const Worth each = worth_of(node, phase);
            all = {all.saving + each.saving, all.cost + each.cost};
        });
        return all;
    }

    // Keeps a trail from the first node that gains by it to the last, if that pays. Otherwise it tries inside them.
    void cover(Nodes nodes, Offset start) {
        const Node* first = nullptr;
        const Node* last = nullptr;
        Offset first_phase = 0;
        for_each(nodes, start, [&](const Node& node, Offset phase) {
            if (worth_of(node, phase).saving == 0) return;
            if (first == nullptr) std::tie(first, first_phase) = std::pair(&node, phase);
            last = &node;
        });
        Nodes kept;
        if (first != nullptr) {
            kept = Nodes(first, static_cast<std::size_t>(last - first) + 1);
            Worth worth = worth_of(kept, first_phase);
            if (follows(*first, first_phase)) worth.saving -= worth_of(*first, first_phase).saving;  // it has none yet
            if (worth.saving <= worth.cost) kept = {};
        }
        if (!kept.empty()) {
            trails_[first].before.push_back({trail_});
            side_ = Keeps::nothing;
            annotate(kept, first_phase);
        }
        for_each(nodes, start, [&](const Node& node, Offset phase) {
            const Loop* const loop = wandering(node);
            if (loop != nullptr && (kept.empty() || &node < first || &node > last)) cover(loop->body, phase);
        });
    }

    void annotate(Nodes nodes, Offset start) {
        for_each(nodes, start, [&](const Node& node, Offset phase) {
            const Loop* const loop = wandering(node);
            if (follows(node, phase)) {
                trails_[&node].follows = trail_;
            } else if (loop == nullptr) {
                trim(node, cleared_by(node, phase));
            } else if (worth_of(node, phase).forgets) {
                cover(loop->body, phase);
                trails_[&node].after.push_back({trail_});
            } else {
                if (side_ == Keeps::nothing) pass(node);
                annotate(loop->body, phase);
            }
            if (loop == nullptr) pass(node);
        });
    }

    // Takes `side_` past the node.
    void pass(const Node& node) {
        if (const Offset stride = long_sweep(node, job_)) side_ = stride > 0 ? Keeps::left : Keeps::right;
        if (const Loop* const loop = wandering(node)) {
            for (const Node& inner : loop->body) pass(inner);
        }
    }

    // A loop that moves towards the side that is kept does most harm in its last round.
    void trim(const Node& node, Range cleared) {
        if (cleared.empty()) return;
        if (side_ == Keeps::nothing || cleared.lowest == INT32_MIN) return trails_[&node].before.push_back({trail_});
        const Loop* const loop = std::get_if<Loop>(&node.what);
        const Offset move = loop != nullptr ? loop->footprint.move.value_or(0) : 0;
        const Offset last = side_ == Keeps::left ? cleared.lowest - stride_ : cleared.highest + stride_;
        if (side_ == Keeps::left ? move < 0 : move > 0) {
            trails_[&node].after.push_back({trail_, side_, last - move});
        } else {
            trails_[&node].before.push_back({trail_, side_, last});
        }
    }

    Offset stride_;
    std::size_t first_trail_;
    const Job& job_;
    Trails& trails_;
    std::unordered_map<const Loop*, bool> keeps_lanes_;

    // For the lane that is being planned.
    std::uint8_t trail_ = 0;
    std::unordered_map<const Node*, Worth> worths_;
    Keeps side_ = Keeps::nothing;  // where the trail lies from the pointer, after the latest long sweep
};

void find_strides(const Body& body, const Job& job, std::vector<Offset>& strides) {
    for (const Node& node : body) {
        const Offset stride = std::abs(long_scan(node, job));
        if (stride != 0 && !ranges::contains(strides, stride)) strides.push_back(stride);
        if (const Loop* const loop = std::get_if<Loop>(&node.what)) find_strides(loop->body, job, strides);
    }
}

}  // namespace

Trails plan_trails(const Body& body, const Job& job) {
    Trails trails;
    std::vector<Offset> strides;
    find_strides(body, job, strides);
    for (std::size_t i = 0; i < std::min(strides.size(), most_trails / Planner::most_lanes); ++i)
        Planner(strides[i], i * Planner::most_lanes, job, trails).plan(body);
    return trails;
}

}  // namespace bitloom::bologna
