// Finds a cell, eight bytes at a time where several of those on the stride fit in that.

#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstdlib>

#include "engines/sweep.hpp"

namespace bitloom::engines::portable {

// `stride` is 1, 2 or 4, or the negative of one.
template <typename Cell, bool equal>
std::int64_t search_words(const std::uint8_t* cells, Cell wanted, std::int64_t length, std::int32_t stride) {
    constexpr unsigned size = sizeof(Cell);
    constexpr std::uint64_t ones = UINT64_MAX / ir::mask_of(size);
    constexpr std::uint64_t low_parts = ones * (ir::mask_of(size) / 2);
    static constexpr std::array<std::uint64_t, 5> firsts{0, 0x0101010101010101, 0x0001000100010001, 0, 0x100000001};
    // The top bit of each cell that passes the test.
    const auto matches = [&](const std::uint8_t* at) {
        const std::uint64_t word = load<std::uint64_t>(at) ^ ones * wanted;
        const std::uint64_t differs = ((word & low_parts) + low_parts) | word;
        return equal ? ~differs : differs;
    };
    if (stride > 0) {
        for (std::int64_t at = 0; at < length; at += 8) {
            const std::uint64_t found = matches(cells + at) & firsts[stride] << (8 * size - 1);
            if (found != 0) return std::min(length, at + std::countr_zero(found) / 8 + 1 - size);
        }
    } else {
        for (std::int64_t at = 0; at < length; at += 8) {
            const std::uint64_t found = matches(cells - at + size - 8) & firsts[-stride] << (8 * -stride - 1);
            if (found != 0) return std::min(length, at + std::countl_zero(found) / 8);
        }
    }
    return length;
}

// As ir::Op::search.
template <typename Cell, bool equal = true>
std::int64_t search(const std::uint8_t* cells, std::uint64_t value, std::int64_t length, std::int32_t stride) {
    const auto wanted = static_cast<Cell>(value);
    const std::int32_t step = std::abs(stride);
    if (sizeof(Cell) <= 2 && std::endian::native == std::endian::little && step <= 4 && step != 3) {
        return search_words<Cell, equal>(cells, wanted, length, stride);
    }
    std::int64_t distance = 0;
    for (; (load<Cell>(cells) == wanted) != equal && distance < length; cells += stride) distance += step;
    return distance;
}

template <bool equal>
std::int64_t search(unsigned cell_bytes, const std::uint8_t* cells, std::uint64_t value, std::int64_t length,
                    std::int32_t stride) {
    switch (cell_bytes) {
        case 1: return search<std::uint8_t, equal>(cells, value, length, stride);
        case 2: return search<std::uint16_t, equal>(cells, value, length, stride);
        case 4: return search<std::uint32_t, equal>(cells, value, length, stride);
        default: return search<std::uint64_t, equal>(cells, value, length, stride);
    }
}

}  // namespace bitloom::engines::portable
