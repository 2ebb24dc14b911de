#include "languages/bologna/optimiser/displacement.hpp"

#include <algorithm>

namespace bitloom::bologna {
namespace {

void add_move(Displacement& moved, std::int64_t distance) {
    moved.position += distance;
    if (moved.kind == Displacement::Kind::absolute)
        moved.position = std::clamp<std::int64_t>(moved.position, 0, memory_cells - 1);
    moved.lowest = std::min(moved.lowest, moved.position);
    moved.highest = std::max(moved.highest, moved.position);
}

void add_block(Displacement& moved, const Displacement& inner) {
    if (moved.kind == Displacement::Kind::absolute) {
        if (!inner.returns_to(moved.position)) moved.kind = Displacement::Kind::lost;
        return;
    }
    if (inner.kind == Displacement::Kind::lost || (inner.kind == Displacement::Kind::relative && inner.position != 0))
        moved.kind = Displacement::Kind::lost;
    if (inner.kind == Displacement::Kind::relative) {
        moved.lowest = std::min(moved.lowest, moved.position + inner.lowest);
        moved.highest = std::max(moved.highest, moved.position + inner.highest);
    }
    if (const auto inner_start = inner.kind == Displacement::Kind::absolute ? inner.position : inner.start) {
        const std::int64_t start = *inner_start - moved.position;
        if (moved.start.value_or(start) != start) moved.kind = Displacement::Kind::lost;
        moved.start = start;
    }
}

}  // namespace

bool Displacement::returns_to(std::int64_t cell) const {
    if (kind == Displacement::Kind::absolute) return position == cell;
    return kind == Displacement::Kind::relative && position == 0 && start.value_or(cell) == cell &&
           cell + lowest >= 0 && cell + highest < memory_cells;
}

Displacements survey_displacements(const Code& code, const Region& region, const Profile& profile, Meter& meter) {
    Displacements displacements(meter);
    MeteredVector<Displacement> open(1, meter);
    for (std::uint32_t i = region.begin(code); i < region.end(code); ++i) {
        meter.spend(8);
        const Command& command = code.commands[i];
        const bool constant = command.operand().constant();
        if (opens(command.op) && region.leaves_out(code, profile, static_cast<std::uint32_t>(command.value))) {
            i = code.block(command).close;
        } else if (opens(command.op)) {
            open.emplace_back();
        } else if (closes(command.op)) {
            const Displacement inner = displacements[command.value] = open.back();
            open.pop_back();
            add_block(open.back(), inner);
        } else if (command.op == Op::seek) {
            open.back() = {
                constant && command.value < memory_cells ? Displacement::Kind::absolute : Displacement::Kind::lost,
                command.value};
        } else if (command.op == Op::left || command.op == Op::right) {
            const bool may_stop = profile.meets_edge(i) || command.value >= memory_cells;
            if (!constant || (may_stop && open.back().kind == Displacement::Kind::relative))
                open.back().kind = Displacement::Kind::lost;
            add_move(open.back(), command.signed_value());
        }
    }
    return displacements;
}

}  // namespace bitloom::bologna
