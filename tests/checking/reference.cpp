#include "checking/reference.hpp"

#include <array>
#include <cstdlib>
#include <cstring>
#include <stdexcept>

#include "ir/evaluate.hpp"
#include "ir/print.hpp"

namespace bitloom::test {
namespace {

using ir::Op;
using ir::Operand;

constexpr std::uint64_t rubbish = 0xA5C3'96E1'5A3C'691E;

class Reference {
public:
    Reference(const ir::Function& function, ir::Context& context, Watch* watch)
        : function_(function),
          context_(context),
          watch_(watch),
          registers_(function.registers, rubbish),
          frame_(function.frame_bytes, static_cast<std::uint8_t>(rubbish)) {
        registers_[ir::context_register] = ir::address_of(&context);
        registers_[ir::frame_register] = ir::address_of(frame_.data());
        come_back();
    }

    std::int64_t run() {
        if (watch_ != nullptr) watch_->ran.resize(function_.blocks.size());
        for (ir::BlockId id = 0;;) {
            const ir::Block& block = function_.blocks[id];
            if (watch_ != nullptr) watch_->ran[id] = true;
            for (const ir::Instruction& instruction : block.instructions) execute(*(running_ = &instruction));
            const ir::Instruction& last = block.instructions.back();
            context_.pointer = static_cast<std::int64_t>(registers_[ir::pointer_register]);
            if (last.op == Op::leave) return static_cast<std::int64_t>(read(last.a));
            const std::uint64_t nth = last.op == Op::branch ? (holds(last) ? 0 : 1) : read(last.a);
            require(nth < block.successors.size(), "jumps beyond its table");
            id = block.successors[nth];
        }
    }

private:
    void require(bool holds, const char* otherwise) const {
        if (!holds) throw std::logic_error(std::string("this ") + otherwise + ":" + ir::line_of(function_, *running_));
    }

    // From the host, which may have changed these.
    void come_back() {
        registers_[ir::pointer_register] = context_.pointer;
        buffers_ = {context_.input, context_.output};
    }

    bool allows(std::int64_t address, std::int64_t bytes) const {
        for (const auto& [next, end] : buffers_) {
            if (address >= ir::address_of(next) && address + bytes <= ir::address_of(end)) return true;
        }
        return watch_ == nullptr || watch_->allows(address, bytes);
    }

    void* address(const Operand& memory, std::int64_t further) const {
        const std::int64_t at = static_cast<std::int64_t>(registers_[memory.base]) + memory.value + further;
        const std::int64_t beyond = ir::is_strided(running_->op) ? ir::near_bytes : 0;
        require(memory.base == ir::frame_register || allows(at - beyond, memory.bytes + 2 * beyond),
                "touches memory that is not the program's");
        return ir::pointer_to<void>(at);
    }

    std::uint64_t read(const Operand& operand, std::int64_t further = 0) const {
        std::uint64_t value = operand.is_register() ? registers_[operand.base] & ir::mask_of(operand.bytes) : 0;
        if (operand.is_memory()) std::memcpy(&value, address(operand, further), operand.bytes);
        return operand.is_constant() ? operand.value : value;
    }

    void write(const Operand& target, std::uint64_t value, std::int64_t further = 0) {
        if (target.is_register()) registers_[target.base] = value ^ (rubbish & ~ir::mask_of(target.bytes));
        if (target.is_memory()) std::memcpy(address(target, further), &value, target.bytes);
    }

    bool holds(const ir::Instruction& test) const { return ir::evaluate(test.condition, read(test.a), read(test.b)); }

    std::uint64_t search(const ir::Instruction& instruction) const {
        const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
        require(!c.exists() || read(c) % std::abs(d.value) == 0, "ends between two strides");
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
        const std::int64_t result = context_.call(helper, static_cast<std::int64_t>(a), static_cast<std::int64_t>(b));
        come_back();
        return result;
    }

    void execute(const ir::Instruction& instruction) {
        const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
        if (op == Op::trailing_zeros || op == Op::highest_bit) require(read(a) != 0, "looks for a 1 in 0");
        if (op == Op::low_bits) require(read(b) < 64, "takes too many bits");
        if (op <= Op::reverse) return write(target, ir::evaluate(op, read(a), read(b)));
        if (ir::is_sweep(op)) return sweep(instruction);
        switch (op) {
            case Op::compare: return write(target, holds(instruction) ? 1 : 0);
            case Op::select: {
                const std::array<std::uint64_t, 2> both{read(d), read(c)};
                return write(target, both[holds(instruction) ? 1 : 0]);
            }
            case Op::add_product: return write(target, read(a) * read(b) + read(c));
            case Op::look_up:
                require(read(a) < function_.data[index].size(), "reads beyond its table");
                return write(target, function_.data[index][read(a)]);
            case Op::search: return write(target, search(instruction));
            case Op::discard: return write(target, rubbish);
            case Op::call: return write(target, call(*function_.helpers[index], read(a), read(b)));
            case Op::spend:
                if ((context_.fuel -= static_cast<std::int64_t>(read(a))) < 0) call(*function_.refuel, 0, 0);
                return;
            default: return;
        }
    }

    const ir::Function& function_;
    ir::Context& context_;
    Watch* watch_;
    std::vector<std::uint64_t> registers_;
    std::vector<std::uint8_t> frame_;
    std::array<Available, 2> buffers_;  // as the host left them
    const ir::Instruction* running_ = nullptr;
};

}  // namespace

std::int64_t run_plainly(const ir::Function& function, ir::Context& context, Watch* watch) {
    context.enter_code();
    return Reference(function, context, watch).run();
}

}  // namespace bitloom::test
