#include "languages/bologna/compiler/trail_code.hpp"

#include "languages/bologna/compiler/sweeps.hpp"

namespace bitloom::bologna {
namespace {

using ir::Value;

// Refuelling writes them.
Value end_of(std::uint8_t trail, bool right, Cells& cells) {
    const TapeContext::Trail& ends = cells.context.trails[trail];
    return cells.builder.member_apart(right ? ends.last : ends.first);
}

}  // namespace

void lower_trims(const std::vector<Trim>& trims, Cells& cells) {
    for (const auto& [trail, keeps, last] : trims) {
        const Value end = end_of(trail, keeps != Trim::Keeps::right, cells);
        if (keeps == Trim::Keeps::nothing) {
            cells.builder.assign(end, 0);
        } else {
            cells.builder.update(end, keeps == Trim::Keeps::left ? ir::Op::minimum : ir::Op::maximum,
                                 cells.address(last));
        }
    }
}

// A scan's first two cells are often those that have just been written, and so lie off the trail. If it ends on them,
// the trail stays as it was.
void lower_scan_on_trail(std::uint8_t trail, Offset stride, ir::Label after, Cells& cells) {
    ir::Builder& builder = cells.builder;
    const bool right = stride > 0;
    const Value near = end_of(trail, !right, cells);
    const Value far = end_of(trail, right, cells);
    const ir::Label missed = builder.label();
    const ir::Label search = builder.label();
    const std::int64_t lag = cells.lag;
    cells.lag += stride;
    cells.set_lag(lag);
    builder.branch(cells.at(0) == 0, after, true);

    const Value start = cells.address(-stride);
    const Value ahead = cells.address(stride);
    builder.branch(ahead < (right ? near : far), missed, true);
    builder.branch((right ? far : near) < ahead, missed, true);
    builder.comment("jump along a trail");
    builder.update(near, right ? ir::Op::minimum : ir::Op::maximum, start);
    builder.assign(builder.pointer(), ir::Op::add, far, (stride - lag) * cells.bytes);
    builder.jump(search);
    builder.place(missed);
    builder.assign(near, start);

    builder.place(search);
    lower_scan(stride, true, cells);
    builder.assign(far, cells.address(-stride));
}

}  // namespace bitloom::bologna
