// Writes a function's machine code, one IR instruction at a time. The code has no absolute address of its own in it, so
// it runs wherever it is copied.

#pragma once

#include <asmjit/x86.h>

#include <array>
#include <exception>
#include <optional>
#include <utility>
#include <vector>

#include "engines/x64/x64.hpp"
#include "ir/allocate.hpp"

namespace bitloom::engines::x64 {

namespace x86 = asmjit::x86;

// Exceptions cannot pass through generated code, so one from a helper is left in `failure`.
using EntryPoint = std::int64_t (*)(ir::Context*, std::exception_ptr* failure);

class Emitter {
public:
    Emitter(asmjit::CodeHolder& code, const ir::Function& function, Features features);

    void emit_function();

private:
    using Operand = ir::Operand;

    // rax and rcx belong to the instruction being emitted.
    static constexpr x86::Gpq pointer = x86::rbx;
    static constexpr x86::Gpq context = x86::rbp;
    static constexpr x86::Gpq fuel = x86::r15;
    static constexpr std::array<x86::Gpq, 10> temporaries{x86::rdx, x86::rsi, x86::rdi, x86::r8,  x86::r9,
                                                          x86::r10, x86::r11, x86::r12, x86::r13, x86::r14};

    static constexpr std::int32_t own_frame_bytes = 16;  // below the slots of temporaries

    // emitter.cpp: the frame, control, and calls to the host
    void emit(const ir::Instruction& instruction);
    void track_flags(const ir::Instruction& instruction);
    void enter();
    void leave();
    void call_host();
    void refuel_if(x86::CondCode exhausted);
    void dispatch(const ir::Instruction& instruction);
    void emit_tables();
    asmjit::Label label(std::uint32_t index) const { return labels_[index]; }
    std::int32_t frame_bytes() const;

    // operands.cpp
    bool in_register(const Operand& operand) const;
    bool in_memory(const Operand& operand) const { return !operand.is_constant() && !in_register(operand); }
    bool uses(const Operand& operand, const x86::Gp& reg) const;
    x86::Gp home(ir::Register number) const;
    x86::Mem address(const Operand& operand, const x86::Gp& spare);
    void load(const x86::Gp& into, const Operand& operand);
    x86::Gp as_register(const Operand& operand, const x86::Gp& spare);
    asmjit::Operand as_register_or_memory(const Operand& operand, const x86::Gp& spare);
    asmjit::Operand as_source(const Operand& operand, const x86::Gp& spare);
    x86::Gp accumulator(const Operand& target, const Operand& still_needed = {}) const;
    void store(const Operand& target, const x86::Gp& value);
    void write_to_memory(asmjit::InstId id, const Operand& target, const Operand& value);

    // compute.cpp
    void compute(const ir::Instruction& instruction);
    void move(const Operand& target, const Operand& value);
    void arithmetic(asmjit::InstId id, const Operand& target, Operand a, Operand b);
    void multiply(const x86::Gp& result, const Operand& a, const Operand& b);
    void divide(const Operand& a, const Operand& b);
    void shift(const ir::Instruction& instruction, const x86::Gp& result);
    void mask(const ir::Instruction& instruction, const x86::Gp& result);
    void reverse(const Operand& a);
    x86::CondCode test(const ir::Instruction& instruction);

    // scan.cpp
    void scan(const Operand& cell, std::int32_t stride);
    void scan_singly(const x86::Mem& cell, std::int32_t stride);
    void scan_by_vectors(const x86::Mem& cell, std::int32_t stride);

    x86::Assembler as_;
    const ir::Function& function_;
    Features features_;
    ir::Allocation allocation_;
    std::vector<asmjit::Label> labels_;
    std::vector<asmjit::Label> tables_;
    std::vector<std::pair<asmjit::Label, asmjit::Label>> refuellings_;  // where each leaves its loop, and rejoins it
    std::optional<ir::Register> in_carry_flag_;                         // a temporary that the flag is still equal to
    Operand in_zero_flag_;                                              // memory that the last instruction added to
    asmjit::Label call_host_;
    asmjit::Label leave_;
};

// The low `bytes` of a register.
x86::Gp narrowed(const x86::Gp& reg, unsigned bytes);

constexpr bool fits_32_bits(std::int64_t value) { return value == static_cast<std::int32_t>(value); }

}  // namespace bitloom::engines::x64
