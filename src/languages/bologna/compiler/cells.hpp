// Names cells in IR. The pointer register lags behind the language's pointer, so that it moves only where a loop does.

#pragma once

#include <algorithm>
#include <cstdlib>

#include "ir/builder.hpp"
#include "languages/bologna/compiler/context.hpp"
#include "languages/bologna/optimiser/effect.hpp"

namespace bitloom::bologna {

class Cells {
public:
    Cells(ir::Builder& builder, const TapeContext& context)
        : builder(builder), context(context), bytes(context.code.rules.cell_bytes) {}

    ir::Value at(Offset cell) {
        farthest_ = std::max(farthest_, std::abs(lag + cell));
        return builder.pointer().at((lag + cell) * bytes, bytes);
    }
    ir::Value address(Offset cell) { return builder.pointer() + (lag + cell) * bytes; }
    ir::Value absolute(std::int32_t index) { return builder.member(context.first).at(index * bytes, bytes); }

    // Moves the register by a distance that only the run knows, and pays for that.
    void advance(ir::Value distance, bool right) {
        builder.update(builder.pointer(), right ? ir::Op::add : ir::Op::subtract, distance);
        builder.spend(distance);
    }

    // Moves the register so that it lags by this much.
    void set_lag(std::int64_t wanted) {
        const std::int64_t distance = lag - wanted;
        builder.update(builder.pointer(), ir::Op::add, distance * bytes);
        lag = wanted;
        strayed_ += std::abs(distance);
        if (context.code.rules.edge == Edge::none) unpaid += std::abs(distance) * bytes;
    }

    // How many cells from the register the code can touch without spending. A move may be paid for before a refuelling
    // or after the fuel has run out, so each counts twice.
    std::int64_t reach() const { return farthest_ + 2 * strayed_ + longest_bulk; }

    ir::Builder& builder;
    const TapeContext& context;
    const unsigned bytes;
    std::int64_t lag = 0;
    std::int64_t longest_bulk = 0;  // in cells
    std::int64_t unpaid = 0;        // the fuel that the innermost loop has yet to spend on a round

private:
    std::int64_t farthest_ = 0;
    std::int64_t strayed_ = 0;  // all the register's moves together, in cells
};

}  // namespace bitloom::bologna
