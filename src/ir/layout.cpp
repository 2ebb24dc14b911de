#include "ir/layout.hpp"

#include <algorithm>
#include <numeric>

namespace bitloom::ir {

std::vector<BlockId> layout(const Function& function) {
    std::vector<BlockId> order(function.blocks.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_partition(order.begin(), order.end(), [&](BlockId id) { return !function.blocks[id].cold; });
    return order;
}

Exits exits_of(const Block& block, BlockId next) {
    const Instruction& last = block.instructions.back();
    const std::vector<BlockId>& to = block.successors;
    if (last.op == Op::jump) return {no_block, last.condition, to[0]};
    return to[0] == next ? Exits{to[1], opposite(last.condition), to[0]} : Exits{to[0], last.condition, to[1]};
}

Instruction with_raw_sources(Instruction instruction) {
    const auto widen = [&](Operand& source) {
        if (source.is_register() && source.bytes >= instruction.target.bytes) source.bytes = 8;
    };
    switch (instruction.op) {
        case Op::move:
        case Op::add:
        case Op::subtract:
        case Op::multiply:
        case Op::bit_and:
        case Op::bit_or:
        case Op::bit_xor:
        case Op::and_not:
        case Op::add_product: for_each_source(instruction, widen); break;
        case Op::shift_left: widen(instruction.a); break;
        case Op::select:
            widen(instruction.c);
            widen(instruction.d);
            break;
        default: break;
    }
    return instruction;
}

}  // namespace bitloom::ir
