// Where operands are, and how to get at them. Memory, a constant or a narrow register has to be brought into the spare
// register that the caller names. Nothing here changes the flags.

#include "engines/native/a64/emitter.hpp"

namespace bitloom::engines::native::a64 {

// Additions and comparisons take 12 bits, which may be shifted by 12.
bool Emitter::fits_addition(std::int64_t value) { return (value & ~0xFFF) == 0 || (value & ~0xFFF000) == 0; }

// Of a register, or of the address of memory.
arm::Gp Emitter::home(const Operand& operand) {
    constexpr std::array<arm::GpX, ir::first_temporary> fixed{pointer, context, arm::sp};
    return operand.base < fixed.size() ? fixed[operand.base] : temporaries[operand.base - fixed.size()];
}

// An offset is 9 bits with a sign, or 12 without that count in the operand's width.
arm::Mem Emitter::address(const Operand& operand) {
    const std::int64_t offset = operand.value;
    if ((offset >= -256 && offset < 256) ||
        (offset >= 0 && offset % operand.bytes == 0 && offset / operand.bytes < 4096))
        return arm::ptr(home(operand), static_cast<std::int32_t>(offset));
    as_.mov(oversize, offset);
    return arm::ptr(home(operand), oversize);
}

void Emitter::load_from(const arm::Gp& into, const arm::Mem& memory, unsigned bytes) {
    switch (bytes) {
        case 1: as_.ldrb(into.w(), memory); break;
        case 2: as_.ldrh(into.w(), memory); break;
        case 4: as_.ldr(into.w(), memory); break;
        default: as_.ldr(into, memory);
    }
}

void Emitter::load(const arm::Gp& into, const Operand& operand) {
    if (operand.is_constant()) {
        as_.mov(into, operand.value);
    } else if (operand.is_memory()) {
        load_from(into, address(operand), operand.bytes);
    } else if (operand.bytes < 8) {
        as_.and_(into, home(operand), ir::mask_of(operand.bytes));
    } else if (home(operand) != into) {
        as_.mov(into, home(operand));
    }
}

arm::Gp Emitter::as_register(const Operand& operand, const arm::Gp& spare) {
    if (operand.is_register() && operand.bytes == 8) return home(operand);
    load(spare, operand);
    return spare;
}

// Not for an addition or a comparison with a constant, where the zero register's number means the stack pointer.
arm::Gp Emitter::as_register_or_zero(const Operand& operand, const arm::Gp& spare) {
    return operand.is(0) ? arm::Gp(arm::xzr) : as_register(operand, spare);
}

void Emitter::store(const Operand& target, const arm::Gp& value) {
    if (target.is_register()) {
        if (home(target) != value) as_.mov(home(target), value);
        return;
    }
    switch (target.bytes) {
        case 1: as_.strb(value.w(), address(target)); break;
        case 2: as_.strh(value.w(), address(target)); break;
        case 4: as_.str(value.w(), address(target)); break;
        default: as_.str(value, address(target));
    }
}

void Emitter::add_constant(const arm::Gp& result, const arm::Gp& value, std::int64_t constant) {
    if (constant == 0 && result == value) return;
    if (fits_addition(constant)) {
        as_.add(result, value, constant);
    } else if (constant != INT64_MIN && fits_addition(-constant)) {
        as_.sub(result, value, -constant);
    } else {
        as_.mov(oversize, constant);
        as_.add(result, value, oversize);
    }
}

}  // namespace bitloom::engines::native::a64
