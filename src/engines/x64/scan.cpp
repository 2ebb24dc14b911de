// Looks for a zero cell a vector at a time: compare all the bytes with 0, turn the result into a bit mask, and keep the
// bits of the cells that the stride visits.

#include <cstdlib>

#include "engines/x64/emitter.hpp"

namespace bitloom::engines::x64 {

// Most scans are short and follow a store to one of their cells, which a vector load must wait for and a single load
// need not. So the first cells are looked at singly.
constexpr int single_probes = 16;

void Emitter::scan(const Operand& cell, std::int32_t stride) {
    const x86::Mem memory = address(cell, x86::rax);
    const std::int32_t vector_bytes = features_.avx2 ? 32 : 16;
    // The fuel goes down by the distance: the old position is added before the scan, and the new one taken after it.
    as_.emit(stride > 0 ? x86::Inst::kIdAdd : x86::Inst::kIdSub, fuel, pointer);
    if (std::abs(stride) * 2 <= vector_bytes && cell.bytes <= 4) {
        const asmjit::Label found = as_.newLabel();
        for (int i = 0; i < single_probes; ++i) {
            as_.cmp(memory, 0);
            as_.je(found);
            as_.add(pointer, stride);
        }
        scan_by_vectors(memory, stride);
        as_.bind(found);
    } else {
        scan_singly(memory, stride);
    }
    as_.emit(stride > 0 ? x86::Inst::kIdSub : x86::Inst::kIdAdd, fuel, pointer);
    refuel_if(x86::CondCode::kSign);
}

void Emitter::scan_singly(const x86::Mem& cell, std::int32_t stride) {
    const asmjit::Label again = as_.newLabel();
    as_.sub(pointer, stride);
    as_.bind(again);
    as_.add(pointer, stride);
    as_.cmp(cell, 0);
    as_.jne(again);
}

void Emitter::scan_by_vectors(const x86::Mem& cell, std::int32_t stride) {
    using x86::Inst::Id;
    const bool forward = stride > 0;
    const auto cell_bytes = static_cast<std::int32_t>(cell.size());
    const std::int32_t vector_bytes = features_.avx2 ? 32 : 16;
    // Going backwards, the vector ends with the first cell to look at.
    const std::int32_t first_lane = forward ? 0 : vector_bytes - cell_bytes;
    std::uint32_t lanes = 0;
    std::int32_t step = 0;
    for (; std::abs(step) + cell_bytes <= vector_bytes; step += stride) lanes |= 1U << (first_lane + step);
    x86::Mem vector = cell.cloneAdjusted(-first_lane);
    vector.setSize(vector_bytes);

    const auto by_width = [&](Id for_1, Id for_2, Id for_4) { return std::array{for_1, for_2, for_4}[cell_bytes / 2]; };
    const asmjit::Label again = as_.newLabel();
    if (features_.avx2) {
        as_.vpxor(x86::xmm0, x86::xmm0, x86::xmm0);
    } else {
        as_.pxor(x86::xmm0, x86::xmm0);
    }
    as_.sub(pointer, step);
    as_.bind(again);
    as_.add(pointer, step);
    if (features_.avx2) {
        as_.emit(by_width(Id::kIdVpcmpeqb, Id::kIdVpcmpeqw, Id::kIdVpcmpeqd), x86::ymm1, x86::ymm0, vector);
        as_.vpmovmskb(x86::eax, x86::ymm1);
    } else {
        as_.movdqu(x86::xmm1, vector);
        as_.emit(by_width(Id::kIdPcmpeqb, Id::kIdPcmpeqw, Id::kIdPcmpeqd), x86::xmm1, x86::xmm0);
        as_.pmovmskb(x86::eax, x86::xmm1);
    }
    as_.and_(x86::eax, static_cast<std::int32_t>(lanes));
    as_.jz(again);
    as_.emit(forward ? Id::kIdTzcnt : Id::kIdBsr, x86::eax, x86::eax);
    as_.lea(pointer, x86::ptr(pointer, x86::rax, 0, -first_lane));
}

}  // namespace bitloom::engines::x64
