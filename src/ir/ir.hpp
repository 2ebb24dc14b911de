// The one intermediate representation: a list of three-address instructions on 64-bit integers. It knows nothing of any
// language, and the engines know nothing else.
//
// Any operand may be in memory, so `[pointer+3] = [pointer+3] + 1` is one instruction on either engine. Temporaries may
// be assigned more than once. Control must not jump from outside into the stretch between a temporary's first and last
// mention, except by a loop's jump back.

#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ir/context.hpp"
#include "runtime/memory.hpp"

namespace bitloom::ir {

using Register = std::uint32_t;

constexpr Register pointer_register = 0;  // the language's own: engines make memory near it the cheapest to reach
constexpr Register context_register = 1;  // the address of the Context
constexpr Register first_temporary = 2;

struct Operand {
    enum class Kind : std::uint8_t { none, constant, in_register, in_memory };

    Kind kind = Kind::none;
    std::uint8_t bytes = 8;  // of memory: reading extends with zeros, and writing keeps the low bytes
    Register base = 0;       // the register itself, or the one that holds the address
    std::int64_t value = 0;  // the constant, or a 32-bit offset from the address

    bool is_constant() const { return kind == Kind::constant; }
    bool is_register() const { return kind == Kind::in_register; }
    bool is_memory() const { return kind == Kind::in_memory; }
    bool mentions_temporary() const { return (is_register() || is_memory()) && base >= first_temporary; }
    bool operator==(const Operand&) const = default;
};

// Arithmetic wraps, and a shift or a bit position counts modulo 64.
enum class Op : std::uint8_t {
    move,            // target = a
    add,             // target = a + b
    subtract,        // target = a - b
    multiply,        // target = a * b
    divide,          // target = a / b, signed, toward zero; b is not 0, and both fit 32 bits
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
    add_product,     // target = target + a * b
    add_carrying,    // target = a + b + target, which was 0 or 1
    carry,           // target = the carry out of the add_carrying directly before

    label,     // marks label `index`
    jump,      // goes to label `index`
    branch,    // goes to label `index` if `a condition b`
    dispatch,  // goes to the a-th label of table `index`
    call,      // target, if any = helper `index` (a, b); temporaries survive, and the pointer register may change
    spend,     // takes the constant a from the fuel, and calls Function::refuel if that leaves it negative
    scan,      // adds the constant b to the pointer until a, which is memory near it, is 0; spends the bytes passed
    leave,     // ends the function with the result a
    remark,    // does nothing; remark `index` is for whoever reads the dump
};

constexpr bool is_computation(Op op) { return op < Op::label; }

// A scan may read this far beyond the zero that it stops at. All scans in a function have cells of one width.
constexpr std::int64_t scan_overshoot = 64;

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
    bool cold = false;  // rarely runs, so engines place it after all the rest; cold stretches are never fallen into
    std::uint32_t index = 0;
    Operand target{};
    Operand a{};
    Operand b{};
};

enum class Label : std::uint32_t {};

struct Function {
    Function(Meter& meter, const Helper& refuel) : instructions(meter), refuel(&refuel) {}

    Meter& meter() const { return *instructions.get_allocator().meter; }

    MeteredVector<Instruction> instructions;
    std::vector<std::vector<Label>> tables;
    std::vector<const Helper*> helpers;
    std::vector<std::string> remarks;
    const Helper* refuel;  // must set Context::fuel, and should poll the meter
    std::uint32_t labels = 0;
    Register registers = first_temporary;
};

// Visits the instructions in the order that engines lay them out.
void for_each_in_layout(const Function& function, const auto& visit) {
    for (const bool cold : {false, true}) {
        for (const Instruction& instruction : function.instructions) {
            if (instruction.cold != cold) continue;
            function.meter().spend(32);
            visit(instruction);
        }
    }
}

}  // namespace bitloom::ir
