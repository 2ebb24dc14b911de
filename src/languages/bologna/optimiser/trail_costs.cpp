#include "languages/bologna/optimiser/trail_costs.hpp"

#include <algorithm>

namespace bitloom::bologna {

TrailCosts::Stretch TrailCosts::best_stretch(Nodes nodes, Offset phase) {
    Stretch best;
    lanes_.for_each(nodes, phase, [&](const Node& node, Offset here) {
        if (worth_of(node, here).saving == 0) return;
        if (best.nodes.empty()) best = {{&node, 1}, here};
        best.nodes = {best.nodes.data(), static_cast<std::size_t>(&node - best.nodes.data()) + 1};
    });
    if (best.nodes.empty()) return {};
    Worth worth = worth_of(best.nodes, best.phase);
    // The first scan has no trail to follow yet.
    if (lanes_.is_scanned_by(best.nodes[0], best.phase)) worth.saving -= worth_of(best.nodes[0], best.phase).saving;
    return worth.saving > worth.cost ? best : Stretch{};
}

TrailCosts::Worth TrailCosts::worth_of(const Node& node, Offset phase) {
    const Tuning& tuning = job_.tuning;
    const double dearer = job_.target.vector_bytes == 0 ? tuning.portable_factor : 1;
    const bool scans = lanes_.is_scanned_by(node, phase);
    if (!scans && wandering(node) == nullptr)
        return {.cost = lanes_.cleared_by(node, phase).empty() ? 0 : dearer * tuning.trim_cost};
    if (const auto known = worths_.find(&node); known != worths_.end()) return known->second;
    const Loop& loop = std::get<Loop>(node.what);
    const BlockProfile& seen = job_.profile[loop.block];
    const double share =
        seen.tests == 0 ? 0.5 : std::min(1.0, static_cast<double>(seen.entries) / static_cast<double>(seen.tests));
    const auto rounds = static_cast<double>(std::max<std::uint64_t>(seen.mean_rounds(), 1));
    if (scans) {
        const double by_vectors = tuning.search_cost + rounds * lanes_.stride * job_.code.rules.cell_bytes / 8;
        return {share * std::min(tuning.round_cost * rounds, by_vectors), share * dearer * tuning.follow_cost};
    }
    const double times = loop.entered ? std::max(rounds, static_cast<double>(tuning.rounds_to_come)) : share * rounds;
    const Worth round = worth_of(loop.body, phase);
    const bool too_dear = times * (round.cost - round.saving) > dearer * 2 * tuning.follow_cost;
    return worths_[&node] =
               too_dear || loop.shortcut ? Worth{0, dearer, too_dear} : Worth{times * round.saving, times * round.cost};
}

TrailCosts::Worth TrailCosts::worth_of(Nodes nodes, Offset start) {
    Worth all;
    lanes_.for_each(nodes, start, [&](const Node& node, Offset phase) {
        const Worth each = worth_of(node, phase);
        all = {all.saving + each.saving, all.cost + each.cost};
    });
    return all;
}

}  // namespace bitloom::bologna
