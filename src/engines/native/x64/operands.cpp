// Where operands are, and how to get at them. A narrow register is like narrow memory: it has to be extended into the
// spare register that the caller names.

#include "engines/native/x64/emitter.hpp"

namespace bitloom::engines::native::x64 {

x86::Gp narrowed(const x86::Gp& reg, unsigned bytes) {
    if (bytes == 1) return reg.r8();
    if (bytes == 2) return reg.r16();
    if (bytes == 4) return reg.r32();
    return reg;
}

// Of a register, or of the address of memory.
x86::Gp Emitter::home(const Operand& operand) {
    constexpr std::array<x86::Gpq, ir::first_temporary> fixed{pointer, context, x86::rsp};
    return operand.base < fixed.size() ? fixed[operand.base] : temporaries[operand.base - fixed.size()];
}

bool Emitter::uses(const Operand& operand, const x86::Gp& reg) {
    return (operand.is_register() || operand.is_memory()) && home(operand) == reg;
}

x86::Mem Emitter::address(const Operand& operand) {
    const std::int32_t start = operand.base == ir::frame_register ? own_frame_bytes : 0;
    return x86::ptr(home(operand), start + static_cast<std::int32_t>(operand.value), operand.bytes);
}

// Leaves the flags alone.
void Emitter::load(const x86::Gp& into, const Operand& operand) {
    if (operand.is_constant()) {
        as_.mov(operand.value == static_cast<std::uint32_t>(operand.value) ? narrowed(into, 4) : into, operand.value);
    } else if (!in_register(operand) || home(operand) != into) {
        const asmjit::Operand source =
            operand.is_memory() ? asmjit::Operand(address(operand)) : narrowed(home(operand), operand.bytes);
        as_.emit(operand.bytes < 4 ? x86::Inst::kIdMovzx : x86::Inst::kIdMov, operand.bytes < 8 ? into.r32() : into,
                 source);
    }
}

x86::Gp Emitter::as_register(const Operand& operand, const x86::Gp& spare) {
    if (in_register(operand)) return home(operand);
    load(spare, operand);
    return spare;
}

asmjit::Operand Emitter::as_register_or_memory(const Operand& operand, const x86::Gp& spare) {
    if (operand.is_memory() && operand.bytes == 8) return address(operand);
    return as_register(operand, spare);
}

asmjit::Operand Emitter::as_source(const Operand& operand, const x86::Gp& spare) {
    if (operand.is_constant() && fits_32_bits(operand.value)) return asmjit::Imm(operand.value);
    return as_register_or_memory(operand, spare);
}

// The register to build a result in: the target's own if that overwrites nothing too early, else rax.
x86::Gp Emitter::accumulator(const Operand& target, const Operand& still_needed) {
    return target.is_register() && !uses(still_needed, home(target)) ? home(target) : x86::Gp(x86::rax);
}

void Emitter::store(const Operand& target, const x86::Gp& value) {
    if (target.is_memory()) {
        as_.mov(address(target), narrowed(value, target.bytes));
    } else if (home(target) != value) {
        as_.mov(home(target), value);
    }
}

// `id` is mov, or an operation whose low bytes depend on its operands' low bytes alone.
void Emitter::write_to_memory(asmjit::InstId id, const Operand& target, const Operand& value) {
    const std::int64_t constant = ir::sign_extended(value.value, target.bytes);
    const asmjit::Operand source = value.is_constant() && fits_32_bits(constant)
                                       ? asmjit::Operand(asmjit::Imm(constant))
                                       : narrowed(as_register(value, x86::rax), target.bytes);
    as_.emit(id, address(target), source);
}

}  // namespace bitloom::engines::native::x64
