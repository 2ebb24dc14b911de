// A wire's value under 512 inputs at once. The compiler turns the loops into vector instructions.

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>

namespace bitloom::booleanfu {

struct Lanes {
    static constexpr std::size_t index_bits = 9;
    static constexpr std::size_t count = 1U << index_bits;

    std::array<std::uint64_t, count / 64> words{};

    static Lanes all(bool bit) {
        Lanes lanes;
        lanes.words.fill(bit ? UINT64_MAX : 0);
        return lanes;
    }

    // One binary digit of the numbers from `first`, which is a multiple of the count.
    static Lanes counting(std::uint64_t first, std::size_t digit) {
        Lanes lanes;
        for (std::size_t word = 0; word < lanes.words.size(); ++word) {
            if (digit < 6) {
                const unsigned run = 1U << digit;
                lanes.words[word] = UINT64_MAX / ((std::uint64_t{1} << run) + 1) << run;
            } else if (digit < 64 && ((first + 64 * word) >> digit & 1U) != 0) {
                lanes.words[word] = UINT64_MAX;
            }
        }
        return lanes;
    }

    bool operator[](std::size_t lane) const { return (words[lane / 64] >> lane % 64 & 1U) != 0; }
    void flip(std::size_t lane) { words[lane / 64] ^= std::uint64_t{1} << lane % 64; }

    bool operator==(const Lanes&) const = default;
    Lanes operator&(const Lanes& other) const { return with(other, std::bit_and()); }
    Lanes operator|(const Lanes& other) const { return with(other, std::bit_or()); }
    Lanes operator^(const Lanes& other) const { return with(other, std::bit_xor()); }
    Lanes operator~() const { return *this ^ all(true); }

    Lanes with(const Lanes& other, auto operation) const {
        Lanes result;
#pragma GCC unroll 8
        for (std::size_t word = 0; word < words.size(); ++word) {
            result.words[word] = operation(words[word], other.words[word]);
        }
        return result;
    }
};

}  // namespace bitloom::booleanfu
