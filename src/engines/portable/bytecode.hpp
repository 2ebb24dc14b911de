// The portable engine's code. An interpreter's time goes into dispatch, so there are two kinds of instruction: general
// ones on numbered slots, which can say anything, and fused ones for what programs mostly do, which is to work on
// *cells*: memory near the pointer, all of one width.

#pragma once

#include <cstdint>
#include <vector>

#include "engines/sweep.hpp"
#include "ir/ir.hpp"

namespace bitloom::engines::portable {

// `s` is a slot's value, and `cell` takes an offset from the pointer. Jumps go `to` instructions on from themselves.
enum class Opcode : std::uint8_t {
    // s[a] = s[b] op s[c], in the order of ir::Op
    move,
    add,
    subtract,
    multiply,
    divide,
    bit_and,
    bit_or,
    bit_xor,
    and_not,
    shift_left,
    shift_right,
    low_bits,
    minimum,
    maximum,
    trailing_zeros,
    highest_bit,
    reverse,
    compare,       // s[a] = s[b] and s[c] meet the condition `to`
    select,        // s[a] = s[b] ? s[c] : s[to]
    add_product,   // s[a] = s[b] * s[c] + s[to]
    look_up,       // s[a] = data[c + s[b]]
    search,        // s[a] = strides[to] from the address s[b] for s[c], within s[length_slot]
    search_other,  // the same, for anything else
    sweep,         // strides[to] at the address s[a], from s[b], within s[c]

    // jump if s[a] and s[b] meet the condition, in the order of ir::Condition
    if_equal,
    if_not_equal,
    if_less,
    if_not_less,
    if_below,
    if_not_below,
    if_bit_set,
    if_bit_clear,

    // between s[a] and the memory at s[b] + c, by width
    load_1,
    load_2,
    load_4,
    load_8,
    store_1,
    store_2,
    store_4,
    store_8,

    jump,
    dispatch,      // go to instruction targets[b + s[a]]
    call,          // s[a] = helper `to` (s[b], s[c])
    spend,         // s[a]; c has it too if it is a constant
    leave,         // s[a]
    take_pointer,  // notice that slot 0 has changed
    move_pointer,  // by a
    find_zero,     // s[c] = how far the first 0 is from cell(a) on, by b
    scan,          // the same, and moves the pointer that far, and spends as much
    short_scan,    // the same, a cell at a time

    load_cell,     // s[a] = cell(b)
    store_cell,    // cell(a) = s[b]
    set_cell,      // cell(a) = b
    add_to_cell,   // cell(a) += b
    add_to_two,    // cell(a) += b; cell(c) += to
    copy_cell,     // cell(a) = cell(b) * c + to
    add_cell,      // cell(a) += cell(b) * c
    drain_cell,    // cell(a) += cell(b) * c; cell(b) = to
    take_cell,     // s[a] = cell(b) * c + s[to]
    give_cell,     // cell(a) += s[b] * c
    if_cell_zero,  // cell(a)
    if_cell,       // cell(a)
    repeat,        // move the pointer by b, spend c, and jump if cell(a)
};

constexpr std::uint32_t register_count = 64;
// This follows the IR's registers.
constexpr std::int32_t length_slot = ir::first_temporary + register_count;

struct Instruction {
    Opcode opcode;
    std::int32_t a = 0;
    std::int32_t b = 0;
    std::int32_t c = 0;
    std::int32_t to = 0;
};

struct Bytecode {
    MeteredVector<Instruction> instructions;
    MeteredVector<std::uint64_t> slots;  // the IR's registers first; constants have their values
    MeteredVector<std::int32_t> targets;
    MeteredVector<std::uint64_t> frame;
    MeteredVector<std::uint64_t> data;  // all the items, one after the other
    MeteredVector<SweepShape> strides;
    std::vector<const ir::Helper*> helpers;
    const ir::Helper* refuel;
    unsigned cell_bytes;
};

Bytecode translate(const ir::Function& function);

}  // namespace bitloom::engines::portable
