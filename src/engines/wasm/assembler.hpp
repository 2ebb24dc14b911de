// WebAssembly's binary format, as far as a module of one function needs it.

#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>

#include "runtime/memory.hpp"

namespace bitloom::engines::wasm {

enum class Type : std::uint8_t { none = 0x40, v128 = 0x7B, i64 = 0x7E, i32 = 0x7F };

// clang-format off
enum class Opcode : std::uint8_t {
    unreachable = 0x00, block = 0x02, loop, if_then, if_else, end = 0x0B, br, br_if, br_table, return_value, call,
    drop = 0x1A, select,
    local_get = 0x20, local_set, local_tee,
    i32_load = 0x28, i64_load, i64_load8_u = 0x31, i64_load16_u = 0x33, i64_load32_u = 0x35,
    i32_store = 0x36, i64_store, i64_store8 = 0x3C, i64_store16, i64_store32,
    i32_const = 0x41, i64_const,
    i32_eqz = 0x45, i64_eqz = 0x50, i64_eq, i64_ne, i64_lt_s, i64_lt_u, i64_ge_s = 0x59, i64_ge_u,
    i32_clz = 0x67, i32_ctz, i32_add = 0x6A, i32_sub, i32_and = 0x71, i32_or, i32_xor,
    i64_clz = 0x79, i64_ctz, i64_add = 0x7C, i64_sub, i64_mul, i64_div_u = 0x80,
    i64_and = 0x83, i64_or, i64_xor, i64_shl, i64_shr_u = 0x88, i64_rotl,
    i32_wrap_i64 = 0xA7, i64_extend_i32_u = 0xAD,
    vector_prefix = 0xFD,
};

enum class VectorOpcode : std::uint8_t {
    v128_load = 0x00, i8x16_splat = 0x0F, i16x8_splat, i32x4_splat, i64x2_splat,
    i8x16_eq = 0x23, i16x8_eq = 0x2D, i32x4_eq = 0x37, i8x16_bitmask = 0x64, i64x2_eq = 0xD6,
};
// clang-format on

// Between so many bytes of memory and a value of 64 bits.
constexpr Opcode load_of(unsigned bytes) {
    constexpr std::array loads{Opcode::i64_load8_u, Opcode::i64_load16_u, Opcode::i64_load32_u, Opcode::i64_load};
    return loads[std::countr_zero(bytes)];
}
constexpr Opcode store_of(unsigned bytes) {
    constexpr std::array stores{Opcode::i64_store8, Opcode::i64_store16, Opcode::i64_store32, Opcode::i64_store};
    return stores[std::countr_zero(bytes)];
}

class Bytes {
public:
    explicit Bytes(Meter& meter) : bytes_(meter) {}

    void put(auto... bytes) { (bytes_.push_back(static_cast<std::uint8_t>(bytes)), ...); }
    // Both in LEB128.
    void put_unsigned(std::uint64_t number);
    void put_signed(std::int64_t number);
    void put_name(std::string_view name);
    void append(const Bytes& other) { bytes_.insert(bytes_.end(), other.bytes_.begin(), other.bytes_.end()); }
    void append_with_size(const Bytes& other);

    const std::uint8_t* data() const { return bytes_.data(); }
    std::size_t size() const { return bytes_.size(); }
    Meter& meter() const { return *bytes_.get_allocator().meter; }

private:
    MeteredVector<std::uint8_t> bytes_;
};

using Local = std::uint32_t;

// A block, a loop or an `if` that is still open, by how many others are round it.
enum class Label : std::uint32_t {};

// Compilers keep unlikely code out of the way, and spill registers there rather than on the likely path.
enum class Odds { unlikely, likely, unknown };

// Writes the body of a function of the type EntryPoint.
class Assembler {
public:
    struct Locals {
        std::uint32_t count;
        Type type;
    };
    // These follow the parameters.
    Assembler(Meter& meter, std::initializer_list<Locals> locals);

    template <typename... Rest>
    void emit(Opcode first, Rest... rest) {
        code_.put(first, rest...);
    }
    void emit(VectorOpcode opcode);
    void i32(std::int64_t constant);
    void i64(std::int64_t constant);
    void get(Local local) { emit_with(Opcode::local_get, local); }
    void set(Local local) { emit_with(Opcode::local_set, local); }
    void tee(Local local) { emit_with(Opcode::local_tee, local); }
    // A load or a store, so many bytes past the address on the stack.
    void access(Opcode opcode, std::uint64_t offset);
    void load_vector();
    void call_import() { emit_with(Opcode::call, 0); }

    Label begin_block() { return begin(Opcode::block, Type::none); }
    Label begin_loop() { return begin(Opcode::loop, Type::none); }
    Label begin_if(Odds odds, Type result = Type::none);
    void end();
    // To the start of a loop, or to the end of anything else.
    void br(Label label) { emit_with(Opcode::br, distance_to(label)); }
    void br_if(Label label, Odds odds = Odds::unknown);
    void br_table(std::span<const Label> labels);

    // Ends the function. The module imports `core.memory` and `core.serve`, and exports `run`.
    Bytes finish_module();

private:
    void emit_with(Opcode opcode, std::uint32_t immediate);
    Label begin(Opcode opcode, Type result);
    std::uint32_t distance_to(Label label) const { return depth_ - 1 - static_cast<std::uint32_t>(label); }
    void hint_next_branch(Odds odds);

    Bytes code_;
    Bytes hints_;
    std::uint32_t hint_count_ = 0;
    std::uint32_t depth_ = 0;
};

}  // namespace bitloom::engines::wasm
