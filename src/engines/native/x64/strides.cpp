// Searches and sweeps. A search takes a vector at a time: it compares all the cells, turns the result into a bit mask,
// and keeps the bits of those that the stride visits.

#include <bit>
#include <cstdlib>

#include "engines/native/x64/emitter.hpp"

namespace bitloom::engines::native::x64 {

void Emitter::sweep(const ir::Instruction& instruction) {
    if (instruction.a.is_memory()) as_.lea(x86::rax, address(instruction.a));
    as_.mov(spare_slot(0), instruction.a.is_memory() ? x86::Gp(x86::rax) : as_register(instruction.a, x86::rax));
    as_.mov(spare_slot(1), as_register(instruction.c, x86::rax));
    as_.lea(x86::rax, address(instruction.target));
    as_.mov(x86::rcx, std::bit_cast<std::int64_t>(shape_of(instruction)));
    if (!call_sweep_.isValid()) call_sweep_ = as_.newLabel();
    as_.call(call_sweep_);
}

// rax counts the bytes from the first cell, downwards in a backward search.
void Emitter::search(const ir::Instruction& instruction) {
    const auto& [op, condition, predictable, index, target, cell, wanted, length, stride] = instruction;
    if (length.exists()) {
        load(x86::rax, length);
        if (stride.value < 0) as_.neg(x86::rax);
        as_.mov(spare_slot(0), x86::rax);
    }
    if (2 * std::abs(stride.value) <= (modern_ ? 32 : 16) && (modern_ || cell.bytes < 8)) {
        search_by_vectors(instruction);
    } else {
        search_singly(instruction);
    }
    if (length.exists()) {
        as_.cmp(x86::rax, spare_slot(0));
        as_.cmov(stride.value > 0 ? x86::CondCode::kSignedGT : x86::CondCode::kSignedLT, x86::rax, spare_slot(0));
    }
    if (stride.value < 0) as_.neg(x86::rax);
    store(target, x86::rax);
}

void Emitter::repeat_within_length(const ir::Instruction& search, std::int32_t step, const asmjit::Label& again) {
    as_.add(x86::rax, step);
    if (search.c.exists()) {
        as_.cmp(x86::rax, spare_slot(0));
        as_.j(step > 0 ? x86::CondCode::kSignedLT : x86::CondCode::kSignedGT, again);
    } else {
        as_.jmp(again);
    }
}

void Emitter::search_singly(const ir::Instruction& instruction) {
    const asmjit::Label again = as_.newLabel();
    const asmjit::Label done = as_.newLabel();
    x86::Mem cell = address(instruction.a);
    cell.setIndex(x86::rax);
    load(x86::rcx, instruction.b);
    as_.xor_(x86::eax, x86::eax);
    as_.bind(again);
    as_.cmp(cell, narrowed(x86::rcx, instruction.a.bytes));
    as_.short_().j(instruction.condition == ir::Condition::equal ? x86::CondCode::kEqual : x86::CondCode::kNotEqual,
                   done);
    repeat_within_length(instruction, static_cast<std::int32_t>(instruction.d.value), again);
    as_.bind(done);
}

// Into each cell of the first vector register.
void Emitter::broadcast(const Operand& value, unsigned bytes) {
    using x86::Inst::Id;
    if (value.is(0)) {
        modern_ ? as_.vpxor(x86::xmm0, x86::xmm0, x86::xmm0) : as_.pxor(x86::xmm0, x86::xmm0);
    } else if (modern_) {
        constexpr std::array by_width{Id::kIdVpbroadcastb, Id::kIdVpbroadcastw, Id::kIdVpbroadcastd,
                                      Id::kIdVpbroadcastq};
        as_.emit(Id::kIdVmovq, x86::xmm0, as_register(value, x86::rcx));
        as_.emit(by_width[std::countr_zero(bytes)], x86::ymm0, x86::xmm0);
    } else {
        as_.movd(x86::xmm0, as_register(value, x86::rcx).r32());
        if (bytes == 1) as_.punpcklbw(x86::xmm0, x86::xmm0);
        if (bytes <= 2) as_.punpcklwd(x86::xmm0, x86::xmm0);
        as_.pshufd(x86::xmm0, x86::xmm0, 0);
    }
}

void Emitter::search_by_vectors(const ir::Instruction& instruction) {
    using x86::Inst::Id;
    const auto stride = static_cast<std::int32_t>(instruction.d.value);
    const std::int32_t cell_bytes = instruction.a.bytes;
    const std::int32_t vector_bytes = modern_ ? 32 : 16;
    // Going backwards, the vector ends with the first cell to look at.
    const std::int32_t first_lane = stride > 0 ? 0 : vector_bytes - cell_bytes;
    std::uint32_t lanes = 0;
    std::int32_t step = 0;
    for (; std::abs(step) + cell_bytes <= vector_bytes; step += stride) lanes |= 1U << (first_lane + step);
    x86::Mem vector = address(instruction.a).cloneAdjusted(-first_lane);
    vector.setIndex(x86::rax);
    vector.setSize(vector_bytes);

    const auto match = [&] {
        const int width = std::countr_zero(instruction.a.bytes);
        if (modern_) {
            constexpr std::array by_width{Id::kIdVpcmpeqb, Id::kIdVpcmpeqw, Id::kIdVpcmpeqd, Id::kIdVpcmpeqq};
            as_.emit(by_width[width], x86::ymm1, x86::ymm0, vector);
            as_.vpmovmskb(x86::ecx, x86::ymm1);
        } else {
            as_.movdqu(x86::xmm1, vector);
            as_.emit(std::array{Id::kIdPcmpeqb, Id::kIdPcmpeqw, Id::kIdPcmpeqd}[width], x86::xmm1, x86::xmm0);
            as_.pmovmskb(x86::ecx, x86::xmm1);
        }
        if (instruction.condition == ir::Condition::not_equal) as_.not_(x86::ecx);
        as_.and_(x86::ecx, static_cast<std::int32_t>(lanes));
    };
    const asmjit::Label again = as_.newLabel();
    const asmjit::Label found = as_.newLabel();
    const asmjit::Label done = as_.newLabel();
    broadcast(instruction.b, cell_bytes);
    as_.xor_(x86::eax, x86::eax);
    as_.bind(again);
    match();
    as_.short_().jnz(found);
    as_.add(x86::rax, step);
    match();
    as_.short_().jnz(found);
    repeat_within_length(instruction, step, again);
    if (instruction.c.exists()) as_.short_().jmp(done);
    as_.bind(found);
    as_.emit(stride > 0 ? Id::kIdTzcnt : Id::kIdBsr, x86::ecx, x86::ecx);
    as_.lea(x86::rax, x86::ptr(x86::rax, x86::rcx, 0, -first_lane));
    as_.bind(done);
}

}  // namespace bitloom::engines::native::x64
