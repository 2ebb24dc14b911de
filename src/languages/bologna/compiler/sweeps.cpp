#include "languages/bologna/compiler/sweeps.hpp"

#include "languages/bologna/compiler/expressions.hpp"

namespace bitloom::bologna {
namespace {

using ir::Value;

class BulkLowering {
public:
    BulkLowering(const Bulk& bulk, const Effect& round, Cells& cells, Job& job)
        : bulk_(bulk),
          round_(round),
          cells_(cells),
          builder_(cells.builder),
          job_(job),
          stride_(std::int64_t{round.move} * cells.bytes) {}

    void run() {
        const ir::Label skip = builder_.label();
        expressions().apply({.guards = bulk_.guards},
                            [&](const ir::Test& fails, const Guard&) { builder_.branch(fails, skip, true); });
        builder_.comment(name_of(bulk_));
        std::vector<Value> carried;
        for (const Bulk::Traveller& traveller : bulk_.travellers)
            carried.push_back(builder_.copy(cells_.at(traveller.cell), cells_.bytes));
        Value length = room();
        expressions().apply(bulk_.before, {});
        if (bulk_.stop) length = builder_.search(cells_.at(0) == *bulk_.stop, length, stride_);
        for (const Offset lane : bulk_.clear_lanes) length = builder_.search(cells_.at(lane) != 0, length, stride_);
        for (const auto& [op, cell, source, constant] : bulk_.passes) {
            builder_.sweep(op, cells_.at(cell), source ? cells_.at(*source) : Value(constant), length, stride_);
        }
        const Value rounds = length / std::abs(stride_);
        cells_.advance(length, stride_ > 0);
        expressions().apply(bulk_.after, {});
        for (std::size_t i = 0; i < carried.size(); ++i) {
            const auto [cell, step] = bulk_.travellers[i];
            builder_.assign(cells_.at(cell), ir::Op::add_product, rounds, job_.algebra.as_signed(step), carried[i]);
        }
        builder_.place(skip);
    }

private:
    Expressions expressions() { return {cells_, job_.algebra, job_.target}; }

    // How many bytes it may go at most: a multiple of the stride. An endless tape is made to reach that far.
    Value room() {
        const std::int64_t step = std::abs(stride_);
        const std::int64_t longest = std::max(job_.tuning.longest_bulk, step);
        Value rounds = longest / step;
        cells_.longest_bulk = std::max(cells_.longest_bulk, longest / cells_.bytes);
        if (!round_.visits.empty()) {
            const Value space = stride_ > 0
                                    ? builder_.member(cells_.context.last) - cells_.address(round_.visits.highest)
                                    : cells_.address(round_.visits.lowest) - builder_.member(cells_.context.first);
            rounds = ir::compute(ir::Op::minimum, space, longest - step, {}, 2) / step + 1;
        }
        for (const auto& [cell, change] : bulk_.travellers) {
            if (cell != 0 || change == 0) continue;
            const Value count =
                change == 1 ? ir::compute(ir::Op::subtract, 0, cells_.at(0), {}, cells_.bytes) : cells_.at(0);
            rounds = select(below(count, rounds), count, rounds);
        }
        return rounds * step;
    }

    const Bulk& bulk_;
    const Effect& round_;
    Cells& cells_;
    ir::Builder& builder_;
    Job& job_;
    std::int64_t stride_;  // in bytes
};

}  // namespace

void lower_scan(Offset stride, bool mostly_short, Cells& cells) {
    const std::int64_t step = std::int64_t{stride} * cells.bytes;
    cells.advance(cells.builder.search(cells.at(0) == 0, {}, step, mostly_short), stride > 0);
}

void lower_bulk(const Bulk& bulk, const Effect& round, Cells& cells, Job& job) {
    BulkLowering(bulk, round, cells, job).run();
}

}  // namespace bitloom::bologna
