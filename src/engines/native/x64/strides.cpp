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
    const bool by_vectors =
        (predictable ? 4 : 2) * std::abs(stride.value) <= vector(0).size() && (modern_ || cell.bytes < 8);
    const asmjit::Label done = as_.newLabel();
    if (!by_vectors) {
        search_singly(instruction, done);
    } else if (predictable && !length.exists()) {
        constexpr std::int32_t first_cells = 24;
        search_singly(instruction, done, first_cells);
        search_by_vectors(instruction, done, true);
    } else {
        search_by_vectors(instruction, done, false);
    }
    as_.bind(done);
    if (length.exists()) {
        as_.cmp(x86::rax, spare_slot(0));
        as_.cmov(stride.value > 0 ? x86::CondCode::kSignedGT : x86::CondCode::kSignedLT, x86::rax, spare_slot(0));
    }
    if (stride.value < 0) as_.neg(x86::rax);
    store(target, x86::rax);
}

void Emitter::repeat_within_length(bool bounded, std::int32_t step, const asmjit::Label& again, std::int32_t pushed) {
    as_.add(x86::rax, step);
    if (bounded) {
        as_.cmp(x86::rax, spare_slot(0, pushed));
        as_.j(step > 0 ? x86::CondCode::kSignedLT : x86::CondCode::kSignedGT, again);
    } else {
        as_.jmp(again);
    }
}

// Goes on to the next instruction after `most` cells.
void Emitter::search_singly(const ir::Instruction& instruction, const asmjit::Label& done,
                            std::optional<std::int32_t> most) {
    const auto stride = static_cast<std::int32_t>(instruction.d.value);
    const asmjit::Label again = as_.newLabel();
    x86::Mem cell = address(instruction.a);
    cell.setIndex(x86::rax);
    const bool zero = instruction.b.is(0);
    if (!zero) load(x86::rcx, instruction.b);
    as_.xor_(x86::eax, x86::eax);
    if (most && as_.offset() % 32 > 16) as_.align(asmjit::AlignMode::kCode, 32);
    as_.bind(again);
    const auto probe = [&] {
        zero ? as_.cmp(cell, 0) : as_.cmp(cell, narrowed(x86::rcx, instruction.a.bytes));
        as_.short_().j(instruction.condition == ir::Condition::equal ? x86::CondCode::kEqual : x86::CondCode::kNotEqual,
                       done);
    };
    constexpr int unrolled = 4;
    for (int i = 1; i < unrolled && !most && !instruction.c.exists(); ++i) {
        probe();
        as_.add(x86::rax, stride);
    }
    probe();
    if (!most) return repeat_within_length(instruction.c.exists(), stride, again);
    as_.add(x86::rax, stride);
    as_.cmp(x86::rax, *most * stride);
    as_.jne(again);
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

x86::Vec Emitter::vector(unsigned number) const {
    return modern_ ? x86::Vec(x86::ymm(number)) : x86::Vec(x86::xmm(number));
}

void Emitter::compare_cells(const Search& search, const x86::Vec& result, x86::Mem cells) {
    using x86::Inst::Id;
    const int width = std::countr_zero(search.cell_bytes);
    cells.setSize(result.size());
    if (modern_) {
        constexpr std::array by_width{Id::kIdVpcmpeqb, Id::kIdVpcmpeqw, Id::kIdVpcmpeqd, Id::kIdVpcmpeqq};
        as_.emit(by_width[width], result, x86::ymm0, cells);
    } else {
        as_.emit(Id::kIdMovdqu, result, cells);
        as_.emit(std::array{Id::kIdPcmpeqb, Id::kIdPcmpeqw, Id::kIdPcmpeqd}[width], result, x86::xmm0);
    }
}

// Into ecx and the zero flag.
void Emitter::mask_matches(const Search& search, const x86::Vec& compared) {
    as_.emit(modern_ ? x86::Inst::kIdVpmovmskb : x86::Inst::kIdPmovmskb, x86::ecx, compared);
    if (!search.equal) as_.not_(x86::ecx);
    as_.and_(x86::ecx, static_cast<std::int32_t>(search.starts));
}

// Most searches end in their first two vectors. The rest go on in code that all of their kind share.
void Emitter::search_by_vectors(const ir::Instruction& instruction, const asmjit::Label& done, bool is_long) {
    const auto stride = static_cast<std::int32_t>(instruction.d.value);
    const std::uint8_t cell_bytes = instruction.a.bytes;
    const auto vector_bytes = static_cast<std::int32_t>(vector(0).size());
    Search search{0,          stride > 0 ? 0 : vector_bytes - cell_bytes,    0,
                  cell_bytes, instruction.condition == ir::Condition::equal, instruction.c.exists()};
    for (; std::abs(search.step) + cell_bytes <= vector_bytes; search.step += stride)
        search.starts |= 1U << (search.first_byte + search.step);
    const x86::Mem first = address(instruction.a).cloneAdjusted(-search.first_byte);
    const auto [shared, is_new] = long_searches_.try_emplace(search);
    if (is_new) shared->second = as_.newLabel();

    broadcast(instruction.b, cell_bytes);
    if (is_long) {
        as_.sub(x86::rax, search.step);
        as_.lea(x86::rcx, first);
        as_.call(shared->second);
        return;
    }
    const asmjit::Label found = as_.newLabel();
    for (const std::int32_t offset : {0, search.step}) {
        as_.mov(x86::rax, offset);
        compare_cells(search, vector(1), first.cloneAdjusted(offset));
        mask_matches(search, vector(1));
        as_.short_().jnz(found);
    }
    as_.lea(x86::rcx, first);
    as_.call(shared->second);
    as_.short_().jmp(done);
    as_.bind(found);
    as_.emit(stride > 0 ? x86::Inst::kIdTzcnt : x86::Inst::kIdBsr, x86::ecx, x86::ecx);
    as_.lea(x86::rax, x86::ptr(x86::rax, x86::rcx, 0, -search.first_byte));
}

// rcx has the first vector's address, and rax the offset of the last that has been looked at. Several vectors share a
// branch, and the one with the match is then picked without any.
void Emitter::search_on(const Search& search, const asmjit::Label& entry) {
    using x86::Inst::Id;
    constexpr int vectors = 4;
    constexpr std::int32_t pushed = 16;
    const asmjit::Label again = as_.newLabel();
    const asmjit::Label found = as_.newLabel();
    const asmjit::Label done = as_.newLabel();
    as_.bind(entry);
    as_.push(x86::rdx);
    as_.mov(x86::rdx, x86::rcx);
    repeat_within_length(search.bounded, search.step, again, pushed);
    as_.jmp(done);
    as_.align(asmjit::AlignMode::kCode, 64);
    as_.bind(again);
    for (int i = 0; i < vectors; ++i)
        compare_cells(search, vector(1 + i), x86::ptr(x86::rdx, x86::rax, 0, i * search.step));
    const x86::Vec any = vector(1 + vectors);
    if (!modern_) as_.emit(Id::kIdMovdqa, any, vector(1));
    for (int i = 1; i < vectors; ++i) {
        modern_ ? as_.emit(search.equal ? Id::kIdVpor : Id::kIdVpand, any, i == 1 ? vector(1) : any, vector(1 + i))
                : as_.emit(search.equal ? Id::kIdPor : Id::kIdPand, any, vector(1 + i));
    }
    mask_matches(search, any);
    as_.jnz(found);
    repeat_within_length(search.bounded, vectors * search.step, again, pushed);
    as_.jmp(done);
    as_.bind(found);
    for (int i = vectors - 1; i >= 0; --i) {
        mask_matches(search, vector(1 + i));
        as_.emit(search.step > 0 ? Id::kIdBsf : Id::kIdBsr, x86::ecx, x86::ecx);
        as_.lea(x86::rcx, x86::ptr(x86::rcx, i * search.step - search.first_byte));
        as_.cmovnz(x86::rdx, x86::rcx);
    }
    as_.add(x86::rax, x86::rdx);
    as_.bind(done);
    as_.pop(x86::rdx);
    as_.ret();
}

}  // namespace bitloom::engines::native::x64
