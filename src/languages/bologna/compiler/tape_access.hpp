// Reads and writes cells in IR, some of which may live in temporaries for the length of a loop.

#pragma once

#include <map>
#include <vector>

#include "ir/builder.hpp"
#include "languages/bologna/compiler/lower.hpp"

namespace bitloom::bologna {

class TapeAccess {
public:
    TapeAccess(ir::Builder& builder, const TapeContext& context, bool for_registers)
        : builder_(builder), context_(context), rules_(context.code.rules), for_registers_(for_registers) {}

    // Bits above the cell's own may be anything.
    ir::Value cell(Offset offset);
    ir::Value bits(Quantity quantity);
    // These are exact.
    ir::Value unsigned_number(Quantity quantity);
    ir::Value number(Quantity quantity);

    std::int64_t address(std::int64_t index) const {
        return ir::address_of(context_.state.tape.address(0)) + index * rules_.cell_bytes;
    }

    // If it can, this writes the cell `used_next` last, so that a test of it finds the processor's flags set.
    void assign(const Effect& effect, Offset used_next);

    void keep_in_registers(const std::vector<Offset>& cells);
    void write_back();

    // How far from the pointer register any cell has been.
    std::int64_t farthest() const { return farthest_; }

private:
    using Saved = std::map<Offset, ir::Value>;

    ir::Value memory(Offset offset);
    void assign(const Assignment& assignment, const Saved& saved);
    std::int64_t small(std::uint32_t coefficient) const;

    ir::Builder& builder_;
    const TapeContext& context_;
    const Rules& rules_;
    bool for_registers_;
    std::map<Offset, ir::Value> registers_;
    std::int64_t farthest_ = 0;
};

}  // namespace bitloom::bologna
