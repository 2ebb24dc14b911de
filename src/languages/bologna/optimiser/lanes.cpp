#include "languages/bologna/optimiser/lanes.hpp"

#include <cstdlib>

namespace bitloom::bologna {

const Loop* wandering(const Node& node) {
    const Loop* const loop = std::get_if<Loop>(&node.what);
    return loop != nullptr && !loop->footprint.move ? loop : nullptr;
}

Offset far_sweep(const Node& node) {
    const Loop* const loop = std::get_if<Loop>(&node.what);
    return loop != nullptr && !loop->entered && loop->distance == Distance::far ? loop->footprint.move.value_or(0) : 0;
}

Offset far_scan(const Node& node) {
    const Offset stride = far_sweep(node);
    return stride != 0 && is_plain_scan(std::get<Loop>(node.what)) ? stride : 0;
}

std::optional<Offset> Lanes::shift_of(const Node& node) {
    if (const Effect* const effect = std::get_if<Effect>(&node.what)) return reduced(effect->move);
    if (std::holds_alternative<Place>(node.what)) return std::nullopt;
    const Loop* const loop = std::get_if<Loop>(&node.what);
    return loop == nullptr || keeps_lanes(*loop) ? std::optional(0) : std::nullopt;
}

bool Lanes::keeps_lanes(const Loop& loop) {
    if (loop.footprint.move) return reduced(*loop.footprint.move) == 0;
    if (const auto known = keeps_lanes_.find(&loop); known != keeps_lanes_.end()) return known->second;
    std::optional<Offset> phase = 0;
    for (auto node = loop.body.begin(); phase && node != loop.body.end(); ++node) {
        const auto shift = shift_of(*node);
        phase = shift ? std::optional(reduced(*phase + *shift)) : std::nullopt;
    }
    return keeps_lanes_[&loop] = phase == 0;
}

bool Lanes::is_scanned_by(const Node& node, Offset phase) const {
    return phase == 0 && std::abs(far_scan(node)) == stride;
}

Range Lanes::cleared_by(const Node& node, Offset phase) const {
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
        if (!loop->footprint.writes) return any_cell;
        for (const Offset cell : *loop->footprint.writes) include(cell);
    } else if (std::holds_alternative<Read>(node.what)) {
        include(0);
    }
    return cleared;
}

}  // namespace bitloom::bologna
