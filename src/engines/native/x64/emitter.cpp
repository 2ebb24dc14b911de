#include "engines/native/x64/emitter.hpp"

#include <cstddef>
#include <span>

#include "ir/layout.hpp"

namespace bitloom::engines::native::x64 {
namespace {

constexpr std::array<x86::Gpq, 6> callee_saved{x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14, x86::r15};
constexpr std::array<x86::Gpq, 7> caller_saved{x86::rdx, x86::rsi, x86::rdi, x86::r8, x86::r9, x86::r10, x86::r11};
// What lies below the frame in call_host() and call_sweep(): the return address, and those.
constexpr auto pushed_bytes = static_cast<std::int32_t>(8 + 8 * caller_saved.size());

constexpr std::int32_t pointer_field = offsetof(ir::Registers, pointer);
constexpr std::int32_t fuel_field = offsetof(ir::Registers, fuel);

void pop_all(x86::Assembler& assembler, std::span<const x86::Gpq> pushed) {
    for (; !pushed.empty(); pushed = pushed.first(pushed.size() - 1)) assembler.pop(pushed.back());
}

}  // namespace

Emitter::Emitter(asmjit::CodeHolder& code, const ir::Function& function, bool modern)
    : as_(&code), function_(function), modern_(modern) {
    for (std::size_t i = 0; i < function.blocks.size(); ++i) labels_.push_back(as_.newLabel());
    for (std::size_t i = 0; i < function.data.size(); ++i) data_.push_back(as_.newLabel());
    call_host_ = as_.newLabel();
    leave_ = as_.newLabel();
}

void Emitter::emit_function() {
    enter();
    const std::vector<ir::BlockId> order = ir::layout(function_);
    for (std::size_t i = 0; i < order.size(); ++i) {
        const ir::Block& block = function_.blocks[order[i]];
        function_.meter().spend(32 * block.instructions.size());
        as_.bind(labels_[order[i]]);
        in_zero_flag_ = {};
        for (const ir::Instruction& instruction : std::span(block.instructions).first(block.instructions.size() - 1)) {
            emit(ir::with_raw_sources(instruction));
            track_flags(instruction);
        }
        end(block, i + 1 < order.size() ? order[i + 1] : ir::no_block);
    }

    const asmjit::Label refuel = as_.newLabel();
    for (const auto& [aside, back] : refuellings_) {
        as_.bind(aside);
        as_.call(refuel);
        as_.jmp(back);
    }
    as_.bind(refuel);
    as_.mov(spare_slot(0, 8), function_.helpers.size());
    call_host();
    leave();
    if (call_sweep_.isValid()) call_sweep();
    for (const auto& [shape, label] : long_searches_) search_on(shape, label);
    emit_tables();
}

void Emitter::emit(const ir::Instruction& instruction) {
    switch (instruction.op) {
        case ir::Op::call:
            as_.mov(spare_slot(0), instruction.index);
            load(x86::rax, instruction.a);
            load(x86::rcx, instruction.b);
            as_.setInlineComment(function_.helpers[instruction.index]->name);
            as_.call(call_host_);
            if (instruction.target.exists()) store(instruction.target, x86::rax);
            break;
        case ir::Op::spend: {
            const auto& [aside, back] = refuellings_.emplace_back(as_.newLabel(), as_.newLabel());
            as_.emit(x86::Inst::kIdSub, fuel, as_source(instruction.a, x86::rax));
            as_.jl(aside);
            as_.bind(back);
            break;
        }
        case ir::Op::search: search(instruction); break;
        case ir::Op::sweep_move:
        case ir::Op::sweep_add:
        case ir::Op::sweep_subtract: sweep(instruction); break;
        case ir::Op::comment: as_.commentf("    ; %s", function_.comments[instruction.index].c_str()); break;
        case ir::Op::discard: break;
        default: compute(instruction);
    }
}

void Emitter::end(const ir::Block& block, ir::BlockId next) {
    const ir::Instruction& last = block.instructions.back();
    if (last.op == ir::Op::dispatch) return dispatch(block);
    if (last.op == ir::Op::leave) {
        load(x86::rax, last.a);
        as_.jmp(leave_);
        return;
    }
    const auto [taken, condition, otherwise] = ir::exits_of(block, next);
    if (taken != ir::no_block) as_.j(test(condition, last.a, last.b), labels_[taken]);
    if (otherwise != next) as_.jmp(labels_[otherwise]);
}

// An addition to memory spares the test for 0 that follows it.
void Emitter::track_flags(const ir::Instruction& instruction) {
    const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
    const bool adds = op == ir::Op::add || op == ir::Op::subtract;
    in_zero_flag_ = adds && a.is_memory() && a == target ? a : Operand{};
}

// A multiple of 16 plus 8, which keeps the stack aligned after the return address and the saved registers.
std::int32_t Emitter::frame_bytes() const {
    return static_cast<std::int32_t>((own_frame_bytes + function_.frame_bytes) | 8U);
}

void Emitter::enter() {
    for (const x86::Gpq& reg : callee_saved) as_.push(reg);
    as_.sub(x86::rsp, frame_bytes());
    as_.mov(x86::qword_ptr(x86::rsp, imports_slot), x86::rsi);
    as_.mov(context, x86::rdi);
    as_.mov(pointer, x86::qword_ptr(context, pointer_field));
    as_.mov(fuel, x86::qword_ptr(context, fuel_field));
}

void Emitter::leave() {
    as_.bind(leave_);
    as_.mov(x86::qword_ptr(context, pointer_field), pointer);
    as_.mov(x86::qword_ptr(context, fuel_field), fuel);
    if (modern_) as_.vzeroupper();
    as_.add(x86::rsp, frame_bytes());
    pop_all(as_, callee_saved);
    as_.ret();
}

// Calls the helper whose number is in the first spare slot, with the arguments in rax and rcx. It keeps every
// temporary, so that the many calls on rare paths cost the common paths nothing. After a failure it runs on into
// leave().
void Emitter::call_host() {
    const asmjit::Label failed = as_.newLabel();
    as_.bind(call_host_);
    for (const x86::Gpq& reg : caller_saved) as_.push(reg);
    as_.mov(x86::qword_ptr(context, pointer_field), pointer);
    as_.mov(x86::qword_ptr(context, fuel_field), fuel);
    as_.mov(x86::rdi, x86::qword_ptr(x86::rsp, pushed_bytes + imports_slot));
    as_.mov(x86::rsi, spare_slot(0, pushed_bytes));
    as_.mov(x86::rdx, x86::rax);
    if (modern_) as_.vzeroupper();
    as_.call(x86::qword_ptr(x86::rdi, offsetof(Imports, call)));
    as_.mov(pointer, x86::qword_ptr(context, pointer_field));
    as_.mov(fuel, x86::qword_ptr(context, fuel_field));
    as_.test(x86::rdx, x86::rdx);
    pop_all(as_, caller_saved);
    as_.jnz(failed);
    as_.ret();
    as_.bind(failed);
    as_.pop(x86::rax);
}

// The kernel's arguments are in rax, the two spare slots, and rcx.
void Emitter::call_sweep() {
    as_.bind(call_sweep_);
    for (const x86::Gpq& reg : caller_saved) as_.push(reg);
    as_.mov(x86::rdi, x86::rax);
    as_.mov(x86::rsi, spare_slot(0, pushed_bytes));
    as_.mov(x86::rdx, spare_slot(1, pushed_bytes));
    as_.mov(x86::rax, x86::qword_ptr(x86::rsp, pushed_bytes + imports_slot));
    as_.call(x86::qword_ptr(x86::rax, offsetof(Imports, sweep)));
    pop_all(as_, caller_saved);
    as_.ret();
}

void Emitter::dispatch(const ir::Block& block) {
    const x86::Gp index = as_register(block.instructions.back().a, x86::rcx);
    as_.lea(x86::rax, x86::ptr(tables_.emplace_back(as_.newLabel(), &block).first));
    as_.movsxd(x86::rcx, x86::dword_ptr(x86::rax, index, 2));
    as_.add(x86::rax, x86::rcx);
    as_.jmp(x86::rax);
}

void Emitter::emit_tables() {
    as_.align(asmjit::AlignMode::kData, 8);
    for (std::size_t i = 0; i < data_.size(); ++i) {
        as_.bind(data_[i]);
        for (const std::uint64_t word : function_.data[i]) as_.embedUInt64(word);
    }
    for (const auto& [table, block] : tables_) {
        as_.bind(table);
        for (const ir::BlockId entry : block->successors) as_.embedLabelDelta(labels_[entry], table, 4);
    }
}

}  // namespace bitloom::engines::native::x64
