// Where operands are, and how to get at them. A temporary without a register is memory in the frame; one that is the
// base of an address is first loaded into the spare register that the caller names.

#include "engines/x64/emitter.hpp"

namespace bitloom::engines::x64 {

x86::Gp narrowed(const x86::Gp& reg, unsigned bytes) {
    if (bytes == 1) return reg.r8();
    if (bytes == 2) return reg.r16();
    if (bytes == 4) return reg.r32();
    return reg;
}

// Not valid if the register lives in the frame.
x86::Gp Emitter::home(ir::Register number) const {
    if (number < ir::first_temporary) return number == ir::pointer_register ? pointer : context;
    const std::uint32_t index = allocation_.homes[number];
    return index < temporaries.size() ? x86::Gp(temporaries[index]) : x86::Gp();
}

bool Emitter::in_register(const Operand& operand) const {
    return operand.is_register() && home(operand.base).isValid();
}

bool Emitter::uses(const Operand& operand, const x86::Gp& reg) const {
    return (operand.is_register() || operand.is_memory()) && home(operand.base) == reg;
}

x86::Mem Emitter::address(const Operand& operand, const x86::Gp& spare) {
    if (operand.is_register()) {
        const auto slot = static_cast<std::int32_t>(allocation_.homes[operand.base] - temporaries.size());
        return x86::qword_ptr(x86::rsp, own_frame_bytes + 8 * slot);
    }
    const x86::Gp base = as_register({Operand::Kind::in_register, 8, operand.base}, spare);
    return x86::ptr(base, static_cast<std::int32_t>(operand.value), operand.bytes);
}

// Leaves the flags alone.
void Emitter::load(const x86::Gp& into, const Operand& operand) {
    if (operand.is_constant()) {
        as_.mov(operand.value == static_cast<std::uint32_t>(operand.value) ? narrowed(into, 4) : into, operand.value);
    } else if (in_register(operand)) {
        if (home(operand.base) != into) as_.mov(into, home(operand.base));
    } else if (operand.bytes < 4) {
        as_.movzx(into.r32(), address(operand, into));
    } else {
        as_.mov(narrowed(into, operand.bytes), address(operand, into));
    }
}

x86::Gp Emitter::as_register(const Operand& operand, const x86::Gp& spare) {
    if (in_register(operand)) return home(operand.base);
    load(spare, operand);
    return spare;
}

asmjit::Operand Emitter::as_register_or_memory(const Operand& operand, const x86::Gp& spare) {
    if (in_memory(operand) && operand.bytes == 8) return address(operand, spare);
    return as_register(operand, spare);
}

asmjit::Operand Emitter::as_source(const Operand& operand, const x86::Gp& spare) {
    if (operand.is_constant() && fits_32_bits(operand.value)) return asmjit::Imm(operand.value);
    return as_register_or_memory(operand, spare);
}

// The register to build a result in: the target's own if that overwrites nothing too early, else rax.
x86::Gp Emitter::accumulator(const Operand& target, const Operand& still_needed) const {
    return in_register(target) && !uses(still_needed, home(target.base)) ? home(target.base) : x86::Gp(x86::rax);
}

void Emitter::store(const Operand& target, const x86::Gp& value) {
    if (!in_register(target)) {
        as_.mov(address(target, x86::rcx), narrowed(value, target.bytes));
    } else if (home(target.base) != value) {
        as_.mov(home(target.base), value);
    }
}

// `id` is mov, or an operation whose low bytes depend on its operands' low bytes alone.
void Emitter::write_to_memory(asmjit::InstId id, const Operand& target, const Operand& value) {
    const unsigned unused = 64 - 8 * target.bytes;
    const std::int64_t constant =
        static_cast<std::int64_t>(static_cast<std::uint64_t>(value.value) << unused) >> unused;
    const asmjit::Operand source = value.is_constant() && fits_32_bits(constant)
                                       ? asmjit::Operand(asmjit::Imm(constant))
                                       : narrowed(as_register(value, x86::rax), target.bytes);
    as_.emit(id, address(target, x86::rcx), source);
}

}  // namespace bitloom::engines::x64
