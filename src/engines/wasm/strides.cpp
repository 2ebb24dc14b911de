// Searches and sweeps. A search moves `cursor` from `origin` to the cell that it finds.

#include <array>
#include <bit>
#include <cstddef>
#include <cstdlib>

#include "engines/sweep.hpp"
#include "engines/wasm/emitter.hpp"

namespace bitloom::engines::wasm {

namespace {

bool suits_vectors(const Instruction& strided) { return 2 * std::abs(strided.d.value) <= Emitter::vector_bytes; }

}  // namespace

void Emitter::sweep(const Instruction& instruction) {
    suits_vectors(instruction) ? call_sweep(instruction) : sweep_singly(instruction);
}

// `cursor` goes along the target and `origin` along the source, while `scratch` counts the bytes that are left.
void Emitter::sweep_singly(const Instruction& sweep) {
    const bool from_memory = sweep.a.is_memory();
    const Opcode load = load_of(sweep.target.bytes);
    push_address(sweep.target);
    as_.set(cursor);
    from_memory ? push_address(sweep.a) : push(sweep.a);
    as_.set(from_memory ? origin : second_scratch);
    as_.i64(0);
    push(sweep.c);
    as_.tee(scratch);
    as_.emit(Opcode::i64_lt_s);
    as_.begin_if(Odds::unknown);
    const Label again = as_.begin_loop();

    as_.get(cursor);
    if (sweep.op != ir::Op::sweep_move) {
        as_.get(cursor);
        as_.access(load, 0);
    }
    as_.get(from_memory ? origin : second_scratch);
    if (from_memory) as_.access(load, 0);
    if (sweep.op != ir::Op::sweep_move) as_.emit(sweep.op == ir::Op::sweep_add ? Opcode::i64_add : Opcode::i64_sub);
    as_.access(store_of(sweep.target.bytes), 0);

    add_to(cursor, sweep.d.value);
    if (from_memory) add_to(origin, sweep.d.value);
    as_.i64(0);
    as_.get(scratch);
    as_.i64(std::abs(sweep.d.value));
    as_.emit(Opcode::i64_sub);
    as_.tee(scratch);
    as_.emit(Opcode::i64_lt_s);
    as_.br_if(again);
    as_.end();
    as_.end();
}

void Emitter::call_sweep(const Instruction& instruction) {
    const auto push_place = [&](const Operand& memory) {
        push_address(memory);
        as_.emit(Opcode::i64_extend_i32_u);
    };
    const Operand& source = instruction.a;
    store_field(Opcode::i64_store, offsetof(Activation, sweep_source),
                [&] { source.is_memory() ? push_place(source) : push(source); });
    store_field(Opcode::i64_store, offsetof(Activation, sweep_length), [&] { push(instruction.c); });
    const SweepShape shape = shape_of(instruction);
    as_.i32(addresses_.activation);
    as_.i32(sweep_service);
    push_place(instruction.target);
    as_.i64(load<std::int64_t>(reinterpret_cast<const std::uint8_t*>(&shape)));
    as_.call_import();
    as_.emit(Opcode::drop);
}

void Emitter::push_search(const Instruction& search) {
    push_address(search.a);
    as_.tee(origin);
    as_.set(cursor);
    suits_vectors(search) ? search_by_vectors(search) : search_singly(search);
    push_distance(search);
    if (!search.c.exists()) return;
    // A vector may have gone past the end.
    as_.tee(scratch);
    push(search.c);
    as_.get(scratch);
    push(search.c);
    as_.emit(Opcode::i64_lt_u, Opcode::select);
}

void Emitter::push_distance(const Instruction& search) {
    const bool forward = search.d.value > 0;
    as_.get(forward ? cursor : origin);
    as_.get(forward ? origin : cursor);
    as_.emit(Opcode::i32_sub, Opcode::i64_extend_i32_u);
}

void Emitter::search_singly(const Instruction& search) {
    constexpr int rounds_written_out = 4;
    push_binary(Opcode::i64_and, search.b, Operand::constant(ir::mask_of(search.a.bytes)));
    as_.set(scratch);
    const Label done = as_.begin_block();
    const Label again = as_.begin_loop();
    for (int round = 0; round < rounds_written_out; ++round) {
        if (search.c.exists()) {
            push_distance(search);
            push(search.c);
            as_.emit(Opcode::i64_ge_u);
            as_.br_if(done);
        }
        as_.get(cursor);
        as_.access(load_of(search.a.bytes), 0);
        as_.get(scratch);
        as_.emit(search.condition == ir::Condition::equal ? Opcode::i64_eq : Opcode::i64_ne);
        as_.br_if(done);
        add_to(cursor, search.d.value);
    }
    as_.br(again);
    as_.end();
    as_.end();
}

// Compares all of a vector's cells, makes a bit of each byte, and keeps the bits of the cells that the stride visits.
void Emitter::search_by_vectors(const Instruction& search) {
    using V = VectorOpcode;
    constexpr std::array splats{V::i8x16_splat, V::i16x8_splat, V::i32x4_splat, V::i64x2_splat};
    constexpr std::array equals{V::i8x16_eq, V::i16x8_eq, V::i32x4_eq, V::i64x2_eq};
    const int width = std::countr_zero(search.a.bytes);
    const bool forward = search.d.value > 0;
    // Going backwards, the vector ends with the first cell to look at.
    const int first_byte = forward ? 0 : vector_bytes - search.a.bytes;
    std::int64_t starts = 0;
    std::int64_t step = 0;
    for (; std::abs(step) + search.a.bytes <= vector_bytes; step += search.d.value) starts |= 1U << (first_byte + step);

    push(search.b);
    if (search.a.bytes < 8) as_.emit(Opcode::i32_wrap_i64);
    as_.emit(splats[width]);
    as_.set(wanted_vector);
    const Label done = as_.begin_block();
    const Label found = as_.begin_block();
    const Label again = as_.begin_loop();
    as_.get(cursor);
    as_.i32(first_byte);
    as_.emit(Opcode::i32_sub);
    as_.load_vector();
    as_.get(wanted_vector);
    as_.emit(equals[width]);
    as_.emit(V::i8x16_bitmask);
    as_.i32(search.condition == ir::Condition::equal ? 0 : -1);
    as_.emit(Opcode::i32_xor);
    as_.i32(starts);
    as_.emit(Opcode::i32_and);
    as_.tee(matches);
    as_.br_if(found);
    add_to(cursor, step);
    if (search.c.exists()) {
        push_distance(search);
        push(search.c);
        as_.emit(Opcode::i64_ge_u);
        as_.br_if(done);
    }
    as_.br(again);
    as_.end();
    as_.end();

    as_.get(cursor);
    as_.get(matches);
    forward ? as_.emit(Opcode::i32_ctz, Opcode::i32_add) : as_.emit(Opcode::i32_clz, Opcode::i32_sub);
    as_.set(cursor);
    if (!forward) add_to(cursor, 31 - first_byte);
    as_.end();
}

}  // namespace bitloom::engines::wasm
