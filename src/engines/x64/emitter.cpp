#include "engines/x64/emitter.hpp"

#include <cstddef>
#include <span>

namespace bitloom::engines::x64 {
namespace {

constexpr std::array<x86::Gpq, 6> callee_saved{x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14, x86::r15};
constexpr std::array<x86::Gpq, 7> caller_saved{x86::rdx, x86::rsi, x86::rdi, x86::r8, x86::r9, x86::r10, x86::r11};

// The frame, from the stack pointer up: these two, then the temporaries that have no register.
constexpr std::int32_t failure_slot = 0;
constexpr std::int32_t helper_slot = 8;

constexpr std::int32_t pointer_field = offsetof(ir::Registers, pointer);
constexpr std::int32_t fuel_field = offsetof(ir::Registers, fuel);

void pop_all(x86::Assembler& assembler, std::span<const x86::Gpq> pushed) {
    for (; !pushed.empty(); pushed = pushed.first(pushed.size() - 1)) assembler.pop(pushed.back());
}

// Comes back in rax and rdx.
struct HostResult {
    std::int64_t value;
    std::int64_t failed;
};

HostResult call_and_catch(ir::Context& context, const ir::Helper& helper, std::int64_t a, std::int64_t b,
                          std::exception_ptr& failure) noexcept {
    try {
        return {context.call(helper, a, b), 0};
    } catch (...) {
        failure = std::current_exception();
        return {0, 1};
    }
}

}  // namespace

Emitter::Emitter(asmjit::CodeHolder& code, const ir::Function& function, Features features)
    : as_(&code), function_(function), features_(features), allocation_(ir::allocate(function, temporaries.size())) {
    // First of all, so that the assembly has the same label numbers as the IR.
    for (std::uint32_t i = 0; i < function.labels; ++i) labels_.push_back(as_.newLabel());
    for (std::size_t i = 0; i < function.tables.size(); ++i) tables_.push_back(as_.newLabel());
    call_host_ = as_.newLabel();
    leave_ = as_.newLabel();
}

void Emitter::emit_function() {
    enter();
    ir::for_each_in_layout(function_, [&](const ir::Instruction& instruction) { emit(instruction); });

    const asmjit::Label refuel = as_.newLabel();
    for (const auto& [aside, back] : refuellings_) {
        as_.bind(aside);
        as_.call(refuel);
        as_.jmp(back);
    }
    as_.bind(refuel);
    as_.mov(x86::rax, ir::address_of(function_.refuel));
    as_.mov(x86::qword_ptr(x86::rsp, 8 + helper_slot), x86::rax);
    call_host();
    leave();
    emit_tables();
}

void Emitter::emit(const ir::Instruction& instruction) {
    switch (instruction.op) {
        case ir::Op::label: as_.bind(label(instruction.index)); break;
        case ir::Op::jump: as_.jmp(label(instruction.index)); break;
        case ir::Op::branch: as_.j(test(instruction), label(instruction.index)); break;
        case ir::Op::dispatch: dispatch(instruction); break;
        case ir::Op::call:
            as_.mov(x86::rax, ir::address_of(function_.helpers[instruction.index]));
            as_.mov(x86::qword_ptr(x86::rsp, helper_slot), x86::rax);
            load(x86::rax, instruction.a);
            load(x86::rcx, instruction.b);
            as_.setInlineComment(function_.helpers[instruction.index]->name);
            as_.call(call_host_);
            if (instruction.target.kind != Operand::Kind::none) store(instruction.target, x86::rax);
            break;
        case ir::Op::spend:
            as_.sub(fuel, instruction.a.value);
            refuel_if(x86::CondCode::kSignedLT);
            break;
        case ir::Op::scan: scan(instruction.a, static_cast<std::int32_t>(instruction.b.value)); break;
        case ir::Op::leave:
            load(x86::rax, instruction.a);
            as_.jmp(leave_);
            break;
        case ir::Op::remark: as_.commentf("    ; %s", function_.remarks[instruction.index].c_str()); break;
        default: compute(instruction);
    }
    track_flags(instruction);
}

// An addition to memory spares the test for 0 that follows it. And moves leave the flags alone, so a run of additions
// with only loads and stores between becomes a chain of adc.
void Emitter::track_flags(const ir::Instruction& instruction) {
    const bool adds = instruction.op == ir::Op::add || instruction.op == ir::Op::subtract;
    in_zero_flag_ =
        adds && instruction.a.is_memory() && instruction.a == instruction.target ? instruction.a : Operand{};

    const auto tracked = [&](const Operand& operand) {
        return operand.is_register() && operand.base == in_carry_flag_;
    };
    const bool moves = instruction.op == ir::Op::move;
    if (instruction.target.is_register() && (instruction.op == ir::Op::carry || (moves && tracked(instruction.a)))) {
        in_carry_flag_ = instruction.target.base;
    } else if (!moves || tracked(instruction.target)) {
        in_carry_flag_.reset();
    }
}

// A multiple of 16 plus 8, which keeps the stack aligned after the return address and the saved registers.
std::int32_t Emitter::frame_bytes() const {
    return static_cast<std::int32_t>((own_frame_bytes + 8 * allocation_.slots) | 8U);
}

void Emitter::enter() {
    for (const x86::Gpq& reg : callee_saved) as_.push(reg);
    as_.sub(x86::rsp, frame_bytes());
    as_.mov(x86::qword_ptr(x86::rsp, failure_slot), x86::rsi);
    as_.mov(context, x86::rdi);
    as_.mov(pointer, x86::qword_ptr(context, pointer_field));
    as_.mov(fuel, x86::qword_ptr(context, fuel_field));
}

void Emitter::leave() {
    as_.bind(leave_);
    as_.mov(x86::qword_ptr(context, pointer_field), pointer);
    as_.mov(x86::qword_ptr(context, fuel_field), fuel);
    if (features_.avx2) as_.vzeroupper();
    as_.add(x86::rsp, frame_bytes());
    pop_all(as_, callee_saved);
    as_.ret();
}

// Calls the helper in its slot with the arguments in rax and rcx. It keeps every temporary, so that the many calls on
// rare paths cost the common paths nothing. After a failure it runs on into leave().
void Emitter::call_host() {
    constexpr auto frame = static_cast<std::int32_t>(8 + 8 * caller_saved.size());
    const asmjit::Label failed = as_.newLabel();
    as_.bind(call_host_);
    for (const x86::Gpq& reg : caller_saved) as_.push(reg);
    as_.mov(x86::qword_ptr(context, pointer_field), pointer);
    as_.mov(x86::qword_ptr(context, fuel_field), fuel);
    as_.mov(x86::rdi, context);
    as_.mov(x86::rsi, x86::qword_ptr(x86::rsp, frame + helper_slot));
    as_.mov(x86::rdx, x86::rax);
    as_.mov(x86::r8, x86::qword_ptr(x86::rsp, frame + failure_slot));
    as_.mov(x86::rax, reinterpret_cast<std::intptr_t>(&call_and_catch));
    if (features_.avx2) as_.vzeroupper();
    as_.call(x86::rax);
    as_.mov(pointer, x86::qword_ptr(context, pointer_field));
    as_.mov(fuel, x86::qword_ptr(context, fuel_field));
    as_.test(x86::rdx, x86::rdx);
    pop_all(as_, caller_saved);
    as_.jnz(failed);
    as_.ret();
    as_.bind(failed);
    as_.pop(x86::rax);
}

void Emitter::refuel_if(x86::CondCode exhausted) {
    const auto& [aside, back] = refuellings_.emplace_back(as_.newLabel(), as_.newLabel());
    as_.j(exhausted, aside);
    as_.bind(back);
}

void Emitter::dispatch(const ir::Instruction& instruction) {
    const x86::Gp index = as_register(instruction.a, x86::rcx);
    as_.lea(x86::rax, x86::ptr(tables_[instruction.index]));
    as_.movsxd(x86::rcx, x86::dword_ptr(x86::rax, index, 2));
    as_.add(x86::rax, x86::rcx);
    as_.jmp(x86::rax);
}

void Emitter::emit_tables() {
    as_.align(asmjit::AlignMode::kData, 4);
    for (std::size_t i = 0; i < tables_.size(); ++i) {
        as_.bind(tables_[i]);
        for (const ir::Label entry : function_.tables[i]) {
            as_.embedLabelDelta(label(static_cast<std::uint32_t>(entry)), tables_[i], 4);
        }
    }
}

}  // namespace bitloom::engines::x64
