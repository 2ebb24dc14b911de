#include "ir/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <stdexcept>

#include "ir/liveness.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::ir {
namespace {

// Which of the target and the sources a to d an instruction has. A `?` stands for one that it may lack.
std::string_view operands_of(Op op) {
    switch (op) {
        case Op::move:
        case Op::trailing_zeros:
        case Op::highest_bit:
        case Op::reverse:
        case Op::look_up: return "ta---";
        case Op::select: return "tabcd";
        case Op::add_product: return "tabc-";
        case Op::discard: return "t----";
        case Op::search: return "tab?d";
        case Op::sweep_move:
        case Op::sweep_add:
        case Op::sweep_subtract: return "ta-cd";
        case Op::call: return "?ab--";
        case Op::spend:
        case Op::dispatch:
        case Op::leave: return "-a---";
        case Op::comment:
        case Op::jump: return "-----";
        case Op::branch: return "-ab--";
        default: return "tab--";
    }
}

class Verifier {
public:
    Verifier(const Function& function, std::string_view stage) : function_(function), stage_(stage) {}

    void run() {
        require(!function_.blocks.empty(), "a function has a block");
        for (at_ = 0; at_ < function_.blocks.size(); ++at_) check_block(function_.blocks[at_]);
        const Lists predecessors = find_predecessors(function_);
        for (at_ = 0; at_ < function_.blocks.size(); ++at_) check_order(predecessors[at_]);
        at_ = 0;
        const Lists live = find_live(function_, predecessors);
        if (!live[0].empty()) fail(fmt::format("t{} is written on every path to where it is read", live[0].front()));
    }

private:
    [[noreturn]] void fail(std::string_view rule) const {
        throw std::logic_error(fmt::format("after {}, L{} breaks the rule that {}", stage_, at_, rule));
    }
    void require(bool holds, std::string_view rule) const {
        if (!holds) fail(rule);
    }

    void check_order(std::span<const BlockId> predecessors) const {
        if (at_ == 0) return require(predecessors.empty() && !function_.blocks[0].cold, "the entry runs just once");
        const auto leads_here = [&](BlockId from) {
            return from < at_ && (function_.blocks[at_].cold || !function_.blocks[from].cold);
        };
        require(ranges::any_of(predecessors, leads_here), "a block follows one that leads to it, and is no colder");
    }

    void check_block(const Block& block) const {
        require(!block.instructions.empty(), "a block is not empty");
        for (const Instruction& instruction : block.instructions) {
            const Op op = instruction.op;
            require(ends_block(op) == (&instruction == &block.instructions.back()), "a block has one end");
            check_operands(instruction);
        }
        const Op last = block.instructions.back().op;
        const std::size_t count = block.successors.size();
        require(last == Op::dispatch ? count > 0 : count == (last == Op::branch ? 2U : 0U) + (last == Op::jump ? 1 : 0),
                "a block has the successors that its end needs");
        for (const BlockId successor : block.successors) require(successor < function_.blocks.size(), "blocks exist");
    }

    void check_operands(const Instruction& instruction) const {
        const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
        const char* expected = operands_of(op).data();
        for (const Operand& operand : {target, a, b, c, d}) {
            require(*expected == '?' || operand.exists() == (*expected != '-'), "an instruction has its operands");
            ++expected;
            require(std::has_single_bit(operand.bytes) && operand.bytes <= 8, "a width is 1, 2, 4 or 8 bytes");
            require(operand.base < function_.registers, "registers exist");
            if (operand.is_memory()) require(operand.value == sign_extended(operand.value, 4), "offsets fit 32 bits");
            if (operand.is_memory() && operand.base == frame_register) {
                require(operand.value >= 0 && operand.value < function_.frame_bytes, "spill slots lie in the frame");
            }
        }
        require(
            !target.exists() || target.is_memory() || target.is_temporary() || target == Operand::of(pointer_register),
            "a target is memory, a temporary or the whole pointer");
        if (op == Op::call) require(index < function_.helpers.size(), "helpers exist");
        if (op == Op::look_up) require(index < function_.data.size(), "data items exist");
        if (op == Op::comment) require(index < function_.comments.size(), "comments exist");
        if (op == Op::discard) require(target.is_memory(), "only memory is discarded");
        if (is_strided(op)) {
            const Operand& cell = op == Op::search ? a : target;
            require(cell.is_memory() && d.is_constant() && d.value != 0 && d.value % cell.bytes == 0 &&
                        (!a.is_memory() || a.bytes == cell.bytes),
                    "searches and sweeps step over whole cells");
            require(condition <= Condition::not_equal, "a search tests equality");
            require(!b.is_memory() && !c.is_memory(), "all memory that a search or a sweep reads is on its stride");
        }
    }

    const Function& function_;
    std::string_view stage_;
    BlockId at_ = 0;
};

}  // namespace

void verify(const Function& function, std::string_view stage) { Verifier(function, stage).run(); }

}  // namespace bitloom::ir
