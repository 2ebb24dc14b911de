#include "languages/bologna/optimiser/motion.hpp"

#include <algorithm>

namespace bitloom::bologna {
namespace {

void add_move(Motion& motion, std::int64_t distance) {
    motion.position += distance;
    if (motion.kind == Motion::Kind::absolute)
        motion.position = std::clamp<std::int64_t>(motion.position, 0, memory_cells - 1);
    motion.lowest = std::min(motion.lowest, motion.position);
    motion.highest = std::max(motion.highest, motion.position);
}

void add_block(Motion& motion, const Motion& inner) {
    if (motion.kind == Motion::Kind::absolute) {
        if (!inner.returns_to(motion.position)) motion.kind = Motion::Kind::lost;
        return;
    }
    if (inner.kind == Motion::Kind::lost || (inner.kind == Motion::Kind::relative && inner.position != 0))
        motion.kind = Motion::Kind::lost;
    if (inner.kind == Motion::Kind::relative) {
        motion.lowest = std::min(motion.lowest, motion.position + inner.lowest);
        motion.highest = std::max(motion.highest, motion.position + inner.highest);
    }
    if (const auto inner_start = inner.kind == Motion::Kind::absolute ? inner.position : inner.start) {
        const std::int64_t start = *inner_start - motion.position;
        if (motion.start.value_or(start) != start) motion.kind = Motion::Kind::lost;
        motion.start = start;
    }
}

}  // namespace

bool Motion::returns_to(std::int64_t cell) const {
    if (kind == Motion::Kind::absolute) return position == cell;
    return kind == Motion::Kind::relative && position == 0 && start.value_or(cell) == cell && cell + lowest >= 0 &&
           cell + highest < memory_cells;
}

Motions survey_motions(const Code& code, const Region& region, const Profile& profile, Meter& meter) {
    Motions motions(meter);
    MeteredVector<Motion> open(1, meter);
    for (std::uint32_t i = region.begin(code); i < region.end(code); ++i) {
        meter.spend(8);
        const Command& command = code.commands[i];
        const bool constant = command.operand().constant();
        if (opens(command.op) && region.leaves_out(code, profile, static_cast<std::uint32_t>(command.value))) {
            i = code.block(command).close;
        } else if (opens(command.op)) {
            open.emplace_back();
        } else if (closes(command.op)) {
            const Motion inner = motions[command.value] = open.back();
            open.pop_back();
            add_block(open.back(), inner);
        } else if (command.op == Op::seek) {
            open.back() = {constant && command.value < memory_cells ? Motion::Kind::absolute : Motion::Kind::lost,
                           command.value};
        } else if (command.op == Op::left || command.op == Op::right) {
            const bool may_stop = profile.meets_edge(i) || command.value >= memory_cells;
            if (!constant || (may_stop && open.back().kind == Motion::Kind::relative))
                open.back().kind = Motion::Kind::lost;
            add_move(open.back(), command.signed_value());
        }
    }
    return motions;
}

}  // namespace bitloom::bologna
