// Writes a function's AArch64 code, one IR instruction at a time. It needs only ARMv8.0, of which NEON is a part.

#pragma once

#include <asmjit/arm/a64assembler.h>

#include <array>
#include <utility>
#include <vector>

#include "engines/native/a64/places.hpp"
#include "engines/native/machine_code.hpp"

namespace bitloom::engines::native::a64 {

class Emitter {
public:
    Emitter(asmjit::CodeHolder& code, const ir::Function& function);

    void emit_function();

    // x0 to x3 and x17 belong to the instruction being emitted, and x18 to the platform.
    static constexpr arm::GpX oversize = arm::x16;  // briefly holds an offset or a constant that has no encoding
    static constexpr arm::GpX pointer = arm::x19;
    static constexpr arm::GpX context = arm::x20;
    static constexpr arm::GpX fuel = arm::x21;
    static constexpr arm::GpX imports = arm::x22;
    static constexpr arm::GpX tables = arm::x23;  // they follow the code, which may be longer than `adr` reaches
    static constexpr std::array<arm::GpX, 17> temporaries{arm::x4,  arm::x5,  arm::x6,  arm::x7,  arm::x8,  arm::x9,
                                                          arm::x10, arm::x11, arm::x12, arm::x13, arm::x14, arm::x15,
                                                          arm::x24, arm::x25, arm::x26, arm::x27, arm::x28};
    static constexpr int vector_bytes = 16;

private:
    using Operand = ir::Operand;
    using CondCode = asmjit::arm::CondCode;

    // emitter.cpp: the frame, control, and calls to the host
    void emit(const ir::Instruction& instruction);
    void end(const ir::Block& block, ir::BlockId next);
    void branch(ir::Condition condition, const Operand& a, const Operand& b, Place place);
    void dispatch(const ir::Block& block);
    void enter();
    void leave();
    void refuel();
    void call_host();
    void call_sweep();
    void call_import(std::int32_t field);
    void emit_tables();

    // operands.cpp
    static bool fits_addition(std::int64_t value);
    static arm::Gp home(const Operand& operand);
    static arm::Gp accumulator(const Operand& target) { return target.is_register() ? home(target) : arm::Gp(arm::x0); }
    arm::Mem address(const Operand& operand);
    void load_from(const arm::Gp& into, const arm::Mem& memory, unsigned bytes);
    void load(const arm::Gp& into, const Operand& operand);
    arm::Gp as_register(const Operand& operand, const arm::Gp& spare);
    arm::Gp as_register_or_zero(const Operand& operand, const arm::Gp& spare);
    void store(const Operand& target, const arm::Gp& value);
    void add_constant(const arm::Gp& result, const arm::Gp& value, std::int64_t constant);

    // compute.cpp
    void compute(const ir::Instruction& instruction);
    void binary(asmjit::InstId id, const arm::Gp& result, const Operand& a, const Operand& b);
    void logic(asmjit::InstId id, const arm::Gp& result, const Operand& a, const Operand& b);
    void shift(asmjit::InstId id, const arm::Gp& result, const Operand& a, const Operand& b);
    void low_bits(const arm::Gp& result, const Operand& a, const Operand& count);
    void extreme(CondCode keeps_a, const arm::Gp& result, const Operand& a, const Operand& b);
    void add_product(const arm::Gp& result, const ir::Instruction& instruction);
    void select(const arm::Gp& result, const ir::Instruction& instruction);
    void choose(const arm::Gp& result, CondCode code, const arm::Gp& if_so, const arm::Gp& otherwise);
    void set_if(const arm::Gp& result, CondCode code);
    CondCode test(ir::Condition condition, const Operand& a, const Operand& b);

    // strides.cpp
    void sweep(const ir::Instruction& instruction);
    void search(const ir::Instruction& instruction);
    void search_singly(const ir::Instruction& instruction);
    void search_by_vectors(const ir::Instruction& instruction);
    void repeat_within_length(const ir::Instruction& search, std::int64_t step, const asmjit::Label& again);

    arm::Assembler as_;
    const ir::Function& function_;
    Places places_{as_};                 // the first are the blocks'
    std::vector<std::int64_t> data_;     // where each item starts among the tables
    std::vector<Place> dispatch_table_;  // follows the data, with the successors of every dispatch
    std::int64_t data_bytes_ = 0;
    std::vector<std::pair<Place, asmjit::Label>> refuellings_;  // where each leaves its loop, and rejoins it
    asmjit::Label find_tables_;
    asmjit::Label call_host_;
    asmjit::Label call_sweep_;  // not valid until a sweep needs it
    asmjit::Label leave_;
};

}  // namespace bitloom::engines::native::a64
