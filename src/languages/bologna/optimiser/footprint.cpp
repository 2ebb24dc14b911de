#include <cstdlib>

#include "languages/bologna/optimiser/optimise.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::bologna {

// A loop with a check of its own leaves its cells out of those that the code round it needs.
Footprint footprint_of(const Node& node, const Job& job) {
    if (const Effect* const effect = std::get_if<Effect>(&node.what)) {
        Footprint footprint{effect->move, effect->visits};
        footprint.writes->reserve(effect->assignments.size());
        for (const Assignment& assignment : effect->assignments) footprint.writes->push_back(assignment.cell);
        return footprint;
    }
    if (const Loop* const loop = std::get_if<Loop>(&node.what)) {
        if (loop->footprint.move != 0) return {std::nullopt};
        return {0, job.profile[loop->block].fenced ? Range{} : loop->footprint.visits, loop->footprint.writes};
    }
    if (std::holds_alternative<Read>(node.what)) return {.writes = std::vector<Offset>{0}};
    return std::holds_alternative<Place>(node.what) ? Footprint{std::nullopt} : Footprint{};
}

Footprint footprint_of(const Body& body, const Job& job) {
    constexpr Offset farthest = 1 << 28;  // so that offsets do not overflow
    Footprint all;
    for (const Node& node : body) {
        const Footprint part = footprint_of(node, job);
        if (!part.move || std::abs(*all.move) > farthest) return {std::nullopt};
        all.visits.include(part.visits.moved(*all.move));
        if (!part.writes) all.writes.reset();
        for (std::size_t i = 0; all.writes && i < part.writes->size(); ++i) {
            const Offset cell = *all.move + (*part.writes)[i];
            if (!ranges::contains(*all.writes, cell)) all.writes->push_back(cell);
            if (all.writes->size() > job.tuning.most_writes) all.writes.reset();
        }
        *all.move += *part.move;
    }
    return all;
}

}  // namespace bitloom::bologna
