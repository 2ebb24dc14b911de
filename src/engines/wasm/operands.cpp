// Moves operands to and from WebAssembly's stack. Values have 64 bits there, and addresses 32.

#include <cstddef>

#include "engines/wasm/emitter.hpp"

namespace bitloom::engines::wasm {
// An operand that does not exist is 0.
void Emitter::push(const Operand& operand) {
    if (operand.is_memory()) return as_.access(load_of(operand.bytes), push_base(operand));
    if (!operand.is_register()) return as_.i64(operand.value);
    push_register(operand.base);
    if (operand.bytes == 8) return;
    as_.i64(static_cast<std::int64_t>(ir::mask_of(operand.bytes)));
    as_.emit(Opcode::i64_and);
}

void Emitter::push_register(ir::Register number) {
    if (number >= ir::first_temporary) return as_.get(local_of(number));
    push_address(Operand::at(number, 0));
    as_.emit(Opcode::i64_extend_i32_u);
}

// Returns the offset that the access has to add.
std::uint64_t Emitter::push_base(const Operand& memory) {
    std::int64_t offset = memory.value;
    switch (memory.base) {
        case ir::pointer_register:
            as_.get(cells);
            offset += ir::near_bytes;
            break;
        case ir::context_register: as_.get(context); break;
        case ir::frame_register: as_.i32(addresses_.frame); break;
        default: as_.get(local_of(memory.base)); as_.emit(Opcode::i32_wrap_i64);
    }
    if (offset >= 0) return offset;
    as_.i32(offset);
    as_.emit(Opcode::i32_add);
    return 0;
}

void Emitter::push_address(const Operand& memory) {
    const std::uint64_t offset = push_base(memory);
    if (offset == 0) return;
    as_.i32(static_cast<std::int64_t>(offset));
    as_.emit(Opcode::i32_add);
}

// The target's address is worked out first, so `push_value` must not change it.
void Emitter::assign(const Operand& target, const std::function<void()>& push_value) {
    const std::uint64_t offset = target.is_memory() ? push_base(target) : 0;
    push_value();
    if (target.is_memory()) return as_.access(store_of(target.bytes), offset);
    if (target.is_pointer()) return set_pointer();
    target.exists() ? as_.set(local_of(target.base)) : as_.emit(Opcode::drop);
}

void Emitter::set_pointer() {
    as_.emit(Opcode::i32_wrap_i64);
    as_.i32(ir::near_bytes);
    as_.emit(Opcode::i32_sub);
    as_.set(cells);
}

void Emitter::add_to(Local local, std::int64_t amount) {
    as_.get(local);
    as_.i32(amount);
    as_.emit(Opcode::i32_add);
    as_.set(local);
}

// The fields are the Activation's.
void Emitter::load_field(Opcode load, std::size_t offset) {
    as_.i32(addresses_.activation);
    as_.access(load, offset);
}

void Emitter::store_field(Opcode store, std::size_t offset, const std::function<void()>& push_value) {
    as_.i32(addresses_.activation);
    push_value();
    as_.access(store, offset);
}

void Emitter::give_registers() {
    assign(Operand::at(ir::context_register, offsetof(ir::Registers, pointer)),
           [&] { push_register(ir::pointer_register); });
    assign(Operand::at(ir::context_register, offsetof(ir::Registers, fuel)), [&] { as_.get(fuel); });
}

void Emitter::take_registers() {
    push(Operand::at(ir::context_register, offsetof(ir::Registers, pointer)));
    set_pointer();
    push(Operand::at(ir::context_register, offsetof(ir::Registers, fuel)));
    as_.set(fuel);
}

}  // namespace bitloom::engines::wasm
