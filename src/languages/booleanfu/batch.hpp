// A wire's value in 512 *trials* at once. The compiler turns the loops into vector instructions.

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>

namespace bitloom::booleanfu {

struct Batch {
    static constexpr std::size_t index_bits = 9;
    static constexpr std::size_t count = 1U << index_bits;

    std::array<std::uint64_t, count / 64> words{};

    static Batch all(bool bit) {
        Batch batch;
        batch.words.fill(bit ? UINT64_MAX : 0);
        return batch;
    }

    // One binary digit of the numbers from `first`, which is a multiple of the count.
    static Batch counting(std::uint64_t first, std::size_t digit) {
        Batch batch;
        for (std::size_t word = 0; word < batch.words.size(); ++word) {
            if (digit < 6) {
                const unsigned run = 1U << digit;
                batch.words[word] = UINT64_MAX / ((std::uint64_t{1} << run) + 1) << run;
            } else if (digit < 64 && ((first + 64 * word) >> digit & 1U) != 0) {
                batch.words[word] = UINT64_MAX;
            }
        }
        return batch;
    }

    bool operator[](std::size_t trial) const { return (words[trial / 64] >> trial % 64 & 1U) != 0; }
    void flip(std::size_t trial) { words[trial / 64] ^= std::uint64_t{1} << trial % 64; }

    bool operator==(const Batch&) const = default;
    Batch operator&(const Batch& other) const { return with(other, std::bit_and()); }
    Batch operator|(const Batch& other) const { return with(other, std::bit_or()); }
    Batch operator^(const Batch& other) const { return with(other, std::bit_xor()); }
    Batch operator~() const { return *this ^ all(true); }

    Batch with(const Batch& other, auto operation) const {
        Batch result;
#pragma GCC unroll 8
        for (std::size_t word = 0; word < words.size(); ++word) {
            result.words[word] = operation(words[word], other.words[word]);
        }
        return result;
    }
};

}  // namespace bitloom::booleanfu
