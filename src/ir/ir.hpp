// The one intermediate representation: blocks of three-address instructions on 64-bit integers. It knows no language,
// no processor and no address of the process, and the engines know nothing else.
//
// Any operand may be in memory, so `u8[pointer+3] = u8[pointer+3] + 1` is one instruction on every engine. Temporaries
// may be assigned more than once. verify.hpp checks the rules that are given here.

#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ir/context.hpp"
#include "runtime/memory.hpp"

namespace bitloom::ir {

using Register = std::uint32_t;

constexpr Register pointer_register = 0;  // the language's own; the memory that it leads to is called *cells*
constexpr Register context_register = 1;  // the address of the Context
constexpr Register frame_register = 2;    // the address of the allocator's spill slots
constexpr Register first_temporary = 3;

// Wherever the pointer is, passes may read this many bytes on either side of it, and write back what they read. So may
// a search or a sweep, beyond the cells that it visits.
constexpr std::int64_t near_bytes = 1024;

constexpr std::uint64_t mask_of(unsigned bytes) { return UINT64_MAX >> (64 - 8 * bytes); }
constexpr std::int64_t sign_extended(std::uint64_t value, unsigned bytes) {
    return static_cast<std::int64_t>(value << (64 - 8 * bytes)) >> (64 - 8 * bytes);
}

// Reading an operand extends its `bytes` with zeros. Writing keeps that many of a result's low bytes; the rest of a
// register is then unspecified, and nothing may read it.
struct Operand {
    enum class Kind : std::uint8_t { none, constant, in_register, in_memory };

    Kind kind = Kind::none;
    std::uint8_t bytes = 8;
    // Memory that passes leave alone: it is no cell, and no field of the context that they may keep in a register.
    // Memory behind a temporary never is the context.
    bool apart = false;
    Register base = 0;       // the register itself, or the one that holds the address
    std::int64_t value = 0;  // the constant, or a 32-bit offset from the address

    static constexpr Operand constant(std::uint64_t value) {
        return {.kind = Kind::constant, .value = static_cast<std::int64_t>(value)};
    }
    static constexpr Operand of(Register number, unsigned bytes = 8) {
        return {.kind = Kind::in_register, .bytes = static_cast<std::uint8_t>(bytes), .base = number};
    }
    static constexpr Operand at(Register base, std::int64_t offset, unsigned bytes = 8) {
        return {.kind = Kind::in_memory, .bytes = static_cast<std::uint8_t>(bytes), .base = base, .value = offset};
    }

    bool exists() const { return kind != Kind::none; }
    bool is_constant() const { return kind == Kind::constant; }
    bool is_register() const { return kind == Kind::in_register; }
    bool is_memory() const { return kind == Kind::in_memory; }
    bool is(std::int64_t number) const { return is_constant() && value == number; }
    bool is_pointer() const { return is_register() && base == pointer_register; }
    bool is_temporary() const { return is_register() && base >= first_temporary; }
    bool mentions(Register number) const { return (is_register() || is_memory()) && base == number; }
    bool mentions_temporary() const { return (is_register() || is_memory()) && base >= first_temporary; }
    // The fields that differ most often come first.
    bool operator==(const Operand& other) const {
        return value == other.value && base == other.base && kind == other.kind && bytes == other.bytes &&
               apart == other.apart;
    }
};

// Arithmetic wraps, and a shift or a bit position counts modulo 64.
enum class Op : std::uint8_t {
    move,            // target = a
    add,             // target = a + b
    subtract,        // target = a - b
    multiply,        // target = a * b
    divide,          // target = a / b, unsigned; 0 if b is 0
    bit_and,         // target = a & b
    bit_or,          // target = a | b
    bit_xor,         // target = a ^ b
    and_not,         // target = a & ~b
    shift_left,      // target = a << b
    shift_right,     // target = a >> b, filling with zeros
    low_bits,        // target = the lowest b bits of a; b is 0 to 63
    minimum,         // target = the smaller, signed
    maximum,         // target = the larger, signed
    trailing_zeros,  // target = how many of a's lowest bits are 0; a is not 0
    highest_bit,     // target = the position of a's highest 1; a is not 0
    reverse,         // target = a's bits in the opposite order
    compare,         // target = 1 if `a condition b`, else 0
    select,          // target = c if `a condition b`, else d
    add_product,     // target = a * b + c
    look_up,         // target = word a of data item `index`, which has it
    // Cells are visited from a memory operand on, in steps of the constant d bytes, for less than c bytes.
    // A search gives how many bytes from a the first cell is that is equal, or not equal, to b's low bytes. If there is
    // none it gives c, which is a multiple of d. It needs no c if it is sure to find one.
    search,

    // These visit the target, and `a` too if it is memory. No visit reads what an earlier one has written.
    sweep_move,      // target = a
    sweep_add,       // target = target + a
    sweep_subtract,  // target = target - a

    discard,  // the target, which is memory, may hold anything from here on
    call,     // target, if any = helper `index` (a, b)
    spend,    // takes a from the fuel, and calls Function::refuel if that leaves it negative
    comment,  // does nothing; comment `index` is for whoever reads the listing, or counts what has run

    // Each block ends with one of these.
    jump,      // goes to its successor
    branch,    // goes to its first successor if `a condition b`, else to its second
    dispatch,  // goes to its a-th successor
    leave,     // ends the function with the result a
};

constexpr bool is_computation(Op op) { return op <= Op::search; }
constexpr bool is_sweep(Op op) { return op >= Op::sweep_move && op <= Op::sweep_subtract; }
constexpr bool is_strided(Op op) { return op == Op::search || is_sweep(op); }
constexpr bool ends_block(Op op) { return op >= Op::jump; }

// In pairs, each the other's opposite.
enum class Condition : std::uint8_t {
    equal,
    not_equal,
    less,  // signed
    not_less,
    below,  // unsigned
    not_below,
    bit_set,  // bit b of a is 1
    bit_clear,
};

constexpr Condition opposite(Condition condition) {
    return static_cast<Condition>(static_cast<unsigned>(condition) ^ 1U);
}

struct Instruction {
    Op op;
    Condition condition = Condition::equal;
    // A branch costs less than a select would. A search mostly ends within a few cells, so that branches cost less than
    // vectors.
    bool predictable = false;
    std::uint32_t index = 0;
    Operand target{};
    Operand a{};
    Operand b{};
    Operand c{};
    Operand d{};
};

// Visits the operands whose values an instruction reads.
void for_each_source(auto& instruction, const auto& visit) {
    if (instruction.a.exists()) visit(instruction.a);
    if (instruction.b.exists()) visit(instruction.b);
    if (instruction.c.exists()) visit(instruction.c);
    if (instruction.d.exists()) visit(instruction.d);
}

// Visits the operands through which an instruction reads a temporary: sources, and the address of a target.
void for_each_use(auto& instruction, const auto& visit) {
    for_each_source(instruction, [&](auto& operand) {
        if (operand.base >= first_temporary) visit(operand);
    });
    if (instruction.target.is_memory() && instruction.target.base >= first_temporary) visit(instruction.target);
}

using BlockId = std::uint32_t;
constexpr BlockId no_block = UINT32_MAX;

struct Block {
    std::vector<Instruction> instructions{};
    std::vector<BlockId> successors{};
    bool cold = false;       // it rarely runs, so engines place it after all the rest
    std::uint32_t rank = 0;  // of two blocks that could come next, the one with the lower rank does
};

struct Function {
    Function(Meter& meter, const Helper& refuel) : refuel(&refuel), lease(meter) {}

    Meter& meter() const { return lease.meter(); }
    Operand temporary(unsigned bytes = 8) { return Operand::of(registers++, bytes); }
    std::size_t size() const;

    std::vector<Block> blocks;                     // it starts with the first, to which no edge leads
    std::vector<std::vector<std::uint64_t>> data;  // constant tables
    std::vector<const Helper*> helpers;            // what it imports from the host
    std::vector<std::string> comments;
    // Must set Context::fuel, and should poll the meter. It may move all the cells and the pointer with them, but it
    // looks at none, and of the rest of the context it uses only what is `apart`.
    const Helper* refuel;
    Register registers = first_temporary;
    std::uint32_t frame_bytes = 0;
    Lease lease;  // for the function, and for what passes and engines need beside it
};

inline std::size_t Function::size() const {
    std::size_t count = 0;
    for (const Block& block : blocks) count += block.instructions.size();
    return count;
}

}  // namespace bitloom::ir
