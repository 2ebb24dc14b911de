// Searches and sweeps. A search takes a vector at a time. NEON has no instruction that gathers a bit from each byte,
// but a narrowing shift gathers four. Looking for 0 with a stride of 3, in the first half of a vector:
//
//     cells     7  0  5  9  0  1  0  0
//     cmeq     00 FF 00 00 FF 00 FF FF
//     shrn      0  F  0  0  F  0  F  F
//     visited   F  0  0  F  0  0  F  0
//     both      0  0  0  0  0  0  F  0      24 zero bits come first, so the cell is 6 bytes away

#include <bit>
#include <cstdlib>

#include "engines/native/a64/emitter.hpp"
#include "ir/fold.hpp"

namespace bitloom::engines::native::a64 {
namespace {

// A search's registers.
constexpr arm::GpX distance = arm::x0;
constexpr arm::GpX cursor = arm::x1;
constexpr arm::GpX length = arm::x2;
constexpr arm::GpX seen = arm::x17;

arm::Vec in_cells(const arm::Vec& vector, unsigned bytes) {
    return std::array{vector.b16(), vector.h8(), vector.s4(), vector.d2()}[std::countr_zero(bytes)];
}

}  // namespace

void Emitter::sweep(const ir::Instruction& instruction) {
    const Operand& source = instruction.a;
    add_constant(arm::x0, home(instruction.target), instruction.target.value);
    source.is_memory() ? add_constant(arm::x1, home(source), source.value) : load(arm::x1, source);
    load(arm::x2, instruction.c);
    as_.mov(arm::x3, std::bit_cast<std::int64_t>(shape_of(instruction)));
    if (!call_sweep_.isValid()) call_sweep_ = as_.newLabel();
    as_.bl(call_sweep_);
}

// Either loop may overshoot the length, whether it finds a cell there or not.
void Emitter::search(const ir::Instruction& instruction) {
    if (instruction.c.exists()) load(length, instruction.c);
    as_.mov(distance, 0);
    2 * std::abs(instruction.d.value) <= vector_bytes ? search_by_vectors(instruction) : search_singly(instruction);
    if (instruction.c.exists()) {
        as_.cmp(distance, length);
        choose(distance, CondCode::kSignedLT, distance, length);
    }
    store(instruction.target, distance);
}

void Emitter::repeat_within_length(const ir::Instruction& search, std::int64_t step, const asmjit::Label& again) {
    add_constant(cursor, cursor, step);
    add_constant(distance, distance, std::abs(step));
    if (search.c.exists()) {
        as_.cmp(distance, length);
        as_.b_lt(again);
    } else {
        as_.b(again);
    }
}

void Emitter::search_singly(const ir::Instruction& instruction) {
    const Operand& cell = instruction.a;
    const asmjit::Label again = as_.newLabel();
    const asmjit::Label found = as_.newLabel();
    const arm::Gp wanted = as_register_or_zero(ir::narrowed(instruction.b, cell.bytes), arm::x3);
    add_constant(cursor, home(cell), cell.value);
    as_.bind(again);
    load_from(seen, arm::ptr(cursor), cell.bytes);
    as_.cmp(seen, wanted);
    as_.b(instruction.condition == ir::Condition::equal ? CondCode::kEqual : CondCode::kNotEqual, found);
    repeat_within_length(instruction, instruction.d.value, again);
    as_.bind(found);
}

void Emitter::search_by_vectors(const ir::Instruction& instruction) {
    const Operand& cell = instruction.a;
    const std::int64_t stride = instruction.d.value;
    // Going backwards, the vector ends with the first cell to look at.
    const std::int64_t first_byte = stride > 0 ? 0 : vector_bytes - cell.bytes;
    const std::uint64_t one_cell = (std::uint64_t{1} << 4 * cell.bytes) - 1;
    std::uint64_t visited = 0;
    std::int64_t step = 0;
    for (; std::abs(step) + cell.bytes <= vector_bytes; step += stride) visited |= one_cell << 4 * (first_byte + step);

    const asmjit::Label again = as_.newLabel();
    const asmjit::Label found = as_.newLabel();
    const arm::Vec wanted = in_cells(arm::v0, cell.bytes);
    const arm::Vec cells = in_cells(arm::v1, cell.bytes);
    const arm::Gp value = as_register(instruction.b, arm::x3);
    as_.dup(wanted, cell.bytes == 8 ? value : arm::Gp(value.w()));
    as_.mov(arm::x3, visited);
    add_constant(cursor, home(cell), cell.value - first_byte);
    as_.bind(again);
    as_.ldr(cells.q(), arm::ptr(cursor));
    as_.cmeq(cells, cells, wanted);
    as_.shrn(cells.b8(), cells.h8(), 4);
    as_.fmov(seen, cells.d());
    instruction.condition == ir::Condition::equal ? as_.and_(seen, arm::x3, seen) : as_.bic(seen, arm::x3, seen);
    as_.cbnz(seen, found);
    repeat_within_length(instruction, step, again);
    // With no bit seen, this adds a whole vector to a distance that is too long already.
    as_.bind(found);
    if (stride > 0) as_.rbit(seen, seen);
    as_.clz(seen, seen);
    as_.lsr(seen, seen, 2);
    as_.add(distance, distance, seen);
}

}  // namespace bitloom::engines::native::a64
