// Writes a function's x86-64 code, one IR instruction at a time.

#pragma once

#include <asmjit/x86.h>

#include <array>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "engines/native/machine_code.hpp"

namespace bitloom::engines::native::x64 {

namespace x86 = asmjit::x86;

class Emitter {
public:
    // `modern` allows AVX2 and both sets of BMI.
    Emitter(asmjit::CodeHolder& code, const ir::Function& function, bool modern);

    void emit_function();

    // rax and rcx belong to the instruction being emitted.
    static constexpr x86::Gpq pointer = x86::rbx;
    static constexpr x86::Gpq context = x86::rbp;
    static constexpr x86::Gpq fuel = x86::r15;
    static constexpr std::array<x86::Gpq, 10> temporaries{x86::rdx, x86::rsi, x86::rdi, x86::r8,  x86::r9,
                                                          x86::r10, x86::r11, x86::r12, x86::r13, x86::r14};

private:
    using Operand = ir::Operand;

    // A search by vectors, but for where it starts and what it looks for.
    struct Search {
        std::uint32_t starts;     // a bit for each byte of a vector at which a visited cell starts
        std::int32_t first_byte;  // going backwards, a vector ends with the first cell to look at
        std::int32_t step;        // from one vector to the next
        std::uint8_t cell_bytes;
        bool equal;
        bool bounded;

        auto operator<=>(const Search&) const = default;  // NOLINT(modernize-use-nullptr): the 0 is the compiler's
    };

    // The frame, from the stack pointer up: these, and then the spill slots.
    static constexpr std::int32_t imports_slot = 0;
    static constexpr std::int32_t first_spare_slot = 8;  // two, for an instruction that needs more than rax and rcx
    static constexpr std::int32_t own_frame_bytes = 24;

    // emitter.cpp: the frame, control, and calls to the host
    void emit(const ir::Instruction& instruction);
    void end(const ir::Block& block, ir::BlockId next);
    void track_flags(const ir::Instruction& instruction);
    void enter();
    void leave();
    void call_host();
    void call_sweep();
    void dispatch(const ir::Block& block);
    void emit_tables();
    std::int32_t frame_bytes() const;
    static x86::Mem spare_slot(int nth, std::int32_t pushed = 0) {
        return x86::qword_ptr(x86::rsp, pushed + first_spare_slot + 8 * nth);
    }

    // operands.cpp
    static bool in_register(const Operand& operand) { return operand.is_register() && operand.bytes == 8; }
    static bool uses(const Operand& operand, const x86::Gp& reg);
    static x86::Gp home(const Operand& operand);
    static x86::Mem address(const Operand& operand);
    static x86::Gp accumulator(const Operand& target, const Operand& still_needed = {});
    void load(const x86::Gp& into, const Operand& operand);
    x86::Gp as_register(const Operand& operand, const x86::Gp& spare);
    asmjit::Operand as_register_or_memory(const Operand& operand, const x86::Gp& spare);
    asmjit::Operand as_source(const Operand& operand, const x86::Gp& spare);
    void store(const Operand& target, const x86::Gp& value);
    void write_to_memory(asmjit::InstId id, const Operand& target, const Operand& value);

    // compute.cpp
    void compute(const ir::Instruction& instruction);
    void arithmetic(asmjit::InstId id, const Operand& target, Operand a, Operand b);
    void multiply(const x86::Gp& result, const Operand& a, const Operand& b);
    void add_product(const ir::Instruction& instruction);
    void divide(const Operand& a, const Operand& b);
    void shift(const ir::Instruction& instruction, const x86::Gp& result);
    void mask(const ir::Instruction& instruction, const x86::Gp& result);
    void reverse(const Operand& a);
    void select(const ir::Instruction& instruction);
    x86::CondCode test(ir::Condition condition, Operand a, Operand b);

    // strides.cpp
    void sweep(const ir::Instruction& instruction);
    void search(const ir::Instruction& instruction);
    void search_singly(const ir::Instruction& instruction, const asmjit::Label& done,
                       std::optional<std::int32_t> most = {});
    void search_by_vectors(const ir::Instruction& instruction, const asmjit::Label& done, bool is_long);
    void search_on(const Search& search, const asmjit::Label& entry);
    void repeat_within_length(bool bounded, std::int32_t step, const asmjit::Label& again, std::int32_t pushed = 0);
    x86::Vec vector(unsigned number) const;
    void compare_cells(const Search& search, const x86::Vec& result, x86::Mem cells);
    void mask_matches(const Search& search, const x86::Vec& compared);
    void broadcast(const Operand& value, unsigned bytes);

    x86::Assembler as_;
    const ir::Function& function_;
    bool modern_;
    std::vector<asmjit::Label> labels_;  // by block
    std::vector<asmjit::Label> data_;
    std::vector<std::pair<asmjit::Label, const ir::Block*>> tables_;
    std::vector<std::pair<asmjit::Label, asmjit::Label>> refuellings_;  // where each leaves its loop, and rejoins it
    Operand in_zero_flag_;                                              // memory that the last instruction added to
    std::map<Search, asmjit::Label> long_searches_;
    asmjit::Label call_host_;
    asmjit::Label call_sweep_;  // not valid until a sweep needs it
    asmjit::Label leave_;
};

// The low `bytes` of a register.
x86::Gp narrowed(const x86::Gp& reg, unsigned bytes);

constexpr bool fits_32_bits(std::int64_t value) { return value == static_cast<std::int32_t>(value); }

}  // namespace bitloom::engines::native::x64
