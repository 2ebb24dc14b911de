// Finds a zero cell, eight bytes at a time where several cells fit in that.

#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <cstring>

namespace bitloom::engines::portable {

template <typename T>
T load(const std::uint8_t* address) {
    T value;
    std::memcpy(&value, address, sizeof value);
    return value;
}

template <typename T>
void store(std::uint8_t* address, std::uint64_t value) {
    const auto narrow = static_cast<T>(value);
    std::memcpy(address, &narrow, sizeof narrow);
}

// `stride` is 1, 2 or 4, or the negative of one.
inline const std::uint8_t* scan_words(const std::uint8_t* at, std::int32_t stride) {
    constexpr std::uint64_t low_sevens = 0x7F7F7F7F7F7F7F7F;
    static constexpr std::array<std::uint64_t, 5> lanes{0, 0x8080808080808080, 0x0080008000800080, 0,
                                                        0x0000008000000080};
    const auto zero_bytes = [](std::uint64_t word) { return ~(((word & low_sevens) + low_sevens) | word); };
    if (stride > 0) {
        for (const std::uint64_t wanted = lanes[stride];; at += 8) {
            if (const std::uint64_t found = zero_bytes(load<std::uint64_t>(at)) & wanted)
                return at + std::countr_zero(found) / 8;
        }
    }
    for (const std::uint64_t wanted = lanes[-stride] << 8 * (-stride - 1);; at -= 8) {
        if (const std::uint64_t found = zero_bytes(load<std::uint64_t>(at - 7)) & wanted)
            return at - std::countl_zero(found) / 8;
    }
}

template <typename Cell>
const std::uint8_t* scan(const std::uint8_t* at, std::int32_t stride) {
    if (sizeof(Cell) == 1 && std::endian::native == std::endian::little && std::abs(stride) <= 4 && stride % 3 != 0) {
        return scan_words(at, stride);
    }
    while (load<Cell>(at) != 0) at += stride;
    return at;
}

}  // namespace bitloom::engines::portable
