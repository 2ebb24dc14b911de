#include "ir/reference.hpp"

#include <cstdlib>
#include <cstring>

#include "ir/evaluate.hpp"

namespace bitloom::test {
namespace {

using ir::Op;
using ir::Operand;

class Reference {
public:
    Reference(const ir::Function& function, ir::Context& context)
        : function_(function), context_(context), registers_(function.registers) {
        registers_[ir::pointer_register] = context.pointer;
        registers_[ir::context_register] = ir::address_of(&context);
    }

    std::int64_t run() {
        for (const ir::Block* block = function_.blocks.data();;) {
            for (const ir::Instruction& instruction : block->instructions) execute(instruction);
            const ir::Instruction& last = block->instructions.back();
            context_.pointer = static_cast<std::int64_t>(registers_[ir::pointer_register]);
            if (last.op == Op::leave) return static_cast<std::int64_t>(read(last.a));
            const std::uint64_t nth = last.op == Op::branch ? (holds(last) ? 0 : 1) : read(last.a);
            block = &function_.blocks[block->successors.at(nth)];
        }
    }

private:
    void* address(const Operand& memory, std::int64_t further) const {
        return ir::pointer_to<void>(static_cast<std::int64_t>(registers_[memory.base]) + memory.value + further);
    }

    std::uint64_t read(const Operand& operand, std::int64_t further = 0) const {
        std::uint64_t value = operand.is_register() ? registers_[operand.base] & ir::mask_of(operand.bytes) : 0;
        if (operand.is_memory()) std::memcpy(&value, address(operand, further), operand.bytes);
        return operand.is_constant() ? operand.value : value;
    }

    void write(const Operand& target, std::uint64_t value, std::int64_t further = 0) {
        if (target.is_register()) registers_[target.base] = value;
        if (target.is_memory()) std::memcpy(address(target, further), &value, target.bytes);
    }

    bool holds(const ir::Instruction& test) const { return ir::evaluate(test.condition, read(test.a), read(test.b)); }

    std::uint64_t search(const ir::Instruction& instruction) const {
        const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
        for (std::int64_t at = 0;; at += d.value) {
            const auto distance = static_cast<std::uint64_t>(std::abs(at));
            if (c.exists() && distance == read(c)) return distance;
            if (ir::evaluate(condition, read(a, at), read(b) & ir::mask_of(a.bytes))) return distance;
        }
    }

    void sweep(const ir::Instruction& instruction) {
        const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
        for (std::int64_t at = 0; static_cast<std::uint64_t>(std::abs(at)) < read(c); at += d.value) {
            const std::uint64_t old = op == Op::sweep_move ? 0 : read(target, at);
            write(target, op == Op::sweep_subtract ? old - read(a, at) : old + read(a, at), at);
        }
    }

    std::int64_t call(const ir::Helper& helper, std::uint64_t a, std::uint64_t b) {
        context_.pointer = static_cast<std::int64_t>(registers_[ir::pointer_register]);
        const std::int64_t result =
            helper.function(context_, static_cast<std::int64_t>(a), static_cast<std::int64_t>(b));
        registers_[ir::pointer_register] = context_.pointer;
        return result;
    }

    void execute(const ir::Instruction& instruction) {
        const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
        if (op <= Op::reverse) return write(target, ir::evaluate(op, read(a), read(b)));
        if (ir::is_sweep(op)) return sweep(instruction);
        switch (op) {
            case Op::compare: return write(target, holds(instruction) ? 1 : 0);
            case Op::select: return write(target, read(holds(instruction) ? c : d));
            case Op::add_product: return write(target, read(a) * read(b) + read(c));
            case Op::look_up: return write(target, function_.data[index].at(read(a)));
            case Op::search: return write(target, search(instruction));
            case Op::call: return write(target, call(*function_.helpers[index], read(a), read(b)));
            case Op::spend:
                if ((context_.fuel -= static_cast<std::int64_t>(read(a))) < 0) call(*function_.refuel, 0, 0);
                return;
            default: return;
        }
    }

    const ir::Function& function_;
    ir::Context& context_;
    std::vector<std::uint64_t> registers_;
};

}  // namespace

std::int64_t run_plainly(const ir::Function& function, ir::Context& context) {
    return Reference(function, context).run();
}

}  // namespace bitloom::test
