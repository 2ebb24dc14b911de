// A vector covers a run of whole cells, and a mask says which of them the stride visits. The others are stored back
// unchanged. With cells of one byte and a stride of 3, in vectors of 8:
//
//     cells   0 1 2 3 4 5 6 7 | 8 9 . . . . . . | . . .
//     mask    x     x     x   |   x     x     x |     x
//
// So the masks are slices of one pattern, each starting where the last one's phase leads.

#include "engines/sweep.hpp"

#include <array>
#include <cstdlib>

namespace bitloom::engines {
namespace {

#if defined(__SSE2__) || defined(__ARM_NEON) || defined(__wasm_simd128__)
constexpr bool has_vectors = true;
#else
constexpr bool has_vectors = false;
#endif

constexpr int widest_vector = 32;
constexpr int longest_period = 16;  // in cells

// By period: every so many cells, one with all bits set.
template <typename Cell>
constexpr auto patterns = [] {
    std::array<std::array<Cell, widest_vector + longest_period>, longest_period + 1> all{};
    for (std::size_t period = 1; period < all.size(); ++period) {
        for (std::size_t i = 0; i < all[period].size(); i += period) all[period][i] = static_cast<Cell>(-1);
    }
    return all;
}();

// A vector's worth of clear bytes, of set ones, and of clear ones again.
constexpr auto edges = [] {
    std::array<std::uint8_t, 3 * widest_vector> bytes{};
    for (int i = 0; i < widest_vector; ++i) bytes[widest_vector + i] = UINT8_MAX;
    return bytes;
}();

template <typename Cell, int width, bool from_memory>
[[gnu::always_inline]] inline void sweep_cells(std::uint8_t* cells, std::int64_t source, std::int64_t length,
                                               SweepShape shape) {
    // Each op is `(old & kept) + (value ^ sign) - sign`.
    const auto kept = static_cast<Cell>(shape.op == ir::Op::sweep_move ? 0 : -1);
    const auto sign = static_cast<Cell>(shape.op == ir::Op::sweep_subtract ? -1 : 0);
    const auto* const from = ir::pointer_to<const std::uint8_t>(source);
    const bool forward = shape.stride > 0;
    constexpr int elements = width / sizeof(Cell);
    const unsigned period = static_cast<unsigned>(std::abs(shape.stride)) / sizeof(Cell);
    if (!has_vectors || 2 * period > elements) {
        for (std::int64_t at = 0; std::abs(at) < length; at += shape.stride) {
            const Cell value = from_memory ? load<Cell>(from + at) : static_cast<Cell>(source);
            store<Cell>(cells + at,
                        std::uint64_t{load<Cell>(cells + at) & std::uint64_t{kept}} + (value ^ sign) - sign);
        }
        return;
    }

    // NOLINTNEXTLINE(modernize-use-using): an alias loses these attributes
    typedef Cell Vector __attribute__((vector_size(width), aligned(1), may_alias));
    const unsigned advance = elements % period;
    const unsigned phase_step = forward ? advance : period - advance;
    // Going backwards, a vector ends with its first cell.
    unsigned phase = forward ? 0 : (phase_step + 1) % period;
    std::int64_t at = forward ? 0 : static_cast<std::int64_t>(sizeof(Cell)) - width;
    Vector next = from_memory ? *reinterpret_cast<const Vector*>(from + at) : Vector{} + static_cast<Cell>(source);
    for (const std::int64_t step = forward ? width : -width; length > 0; length -= width, at += step) {
        const Vector value = next;
        // A load that overlapped the store below would have to wait for it.
        if (from_memory) next = *reinterpret_cast<const Vector*>(from + at + step);
        Vector mask = *reinterpret_cast<const Vector*>(&patterns<Cell>[period][phase]);
        if (length < width) {
            const std::int64_t whole = (length + sizeof(Cell) - 1) / sizeof(Cell) * sizeof(Cell);
            mask &= *reinterpret_cast<const Vector*>(
                &edges[forward ? 2 * widest_vector - whole : widest_vector - width + whole]);
        }
        auto* const place = reinterpret_cast<Vector*>(cells + at);
        *place = (*place & (~mask | kept)) + (((value ^ sign) - sign) & mask);
        phase += phase_step;
        phase -= phase >= period ? period : 0;
    }
}

template <int width>
[[gnu::always_inline]] inline void sweep_any(std::uint8_t* cells, std::int64_t source, std::int64_t length,
                                             SweepShape shape) {
    switch (shape.from_memory ? -shape.cell_bytes : shape.cell_bytes) {
        case 1: return sweep_cells<std::uint8_t, width, false>(cells, source, length, shape);
        case 2: return sweep_cells<std::uint16_t, width, false>(cells, source, length, shape);
        case 4: return sweep_cells<std::uint32_t, width, false>(cells, source, length, shape);
        case 8: return sweep_cells<std::uint64_t, width, false>(cells, source, length, shape);
        case -1: return sweep_cells<std::uint8_t, width, true>(cells, source, length, shape);
        case -2: return sweep_cells<std::uint16_t, width, true>(cells, source, length, shape);
        case -4: return sweep_cells<std::uint32_t, width, true>(cells, source, length, shape);
        default: return sweep_cells<std::uint64_t, width, true>(cells, source, length, shape);
    }
}

}  // namespace

void sweep(std::uint8_t* cells, std::int64_t source, std::int64_t length, SweepShape shape) {
    sweep_any<16>(cells, source, length, shape);
}

#ifdef __x86_64__
[[gnu::target("avx2")]] void sweep_with_avx2(std::uint8_t* cells, std::int64_t source, std::int64_t length,
                                             SweepShape shape) {
    sweep_any<widest_vector>(cells, source, length, shape);
}
#endif

}  // namespace bitloom::engines
