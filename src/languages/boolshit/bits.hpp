// A row of bits packed into words: a tape, a piece of one, or an input.

#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/memory.hpp"

namespace bitloom::boolshit {

// Bits past size() read as zero, as the cells of a tape do.
class Bits {
public:
    explicit Bits(Meter& meter) : words_(meter) {}

    std::uint64_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    bool operator[](std::uint64_t index) const { return (word(index / 64) >> (index % 64) & 1U) != 0; }
    // The 64 bits from `index` on, the first of them lowest.
    std::uint64_t word_at(std::uint64_t index) const {
        const std::uint64_t shift = index % 64;
        return word(index / 64) >> shift | word(index / 64 + 1) << 1U << (63 - shift);
    }

    // Makes the size at least `size`.
    void extend(std::uint64_t size) {
        if (size <= size_) return;
        words_.grow((size + 63) / 64);
        size_ = size;
    }
    // The index must be below size().
    void flip(std::uint64_t index) { words_[static_cast<std::size_t>(index / 64)] ^= std::uint64_t{1} << (index % 64); }
    void push_back(bool bit) {
        extend(size_ + 1);
        if (bit) flip(size_ - 1);
    }

private:
    std::uint64_t word(std::uint64_t index) const {
        return index < words_.size() ? words_[static_cast<std::size_t>(index)] : 0;
    }

    GrowingArray<std::uint64_t> words_;
    std::uint64_t size_ = 0;
};

// A copy of `count` cells of anything that has cells.
template <typename Cells>
Bits slice(const Cells& cells, std::uint64_t start, std::uint64_t count, Meter& meter) {
    Bits piece(meter);
    for (std::uint64_t index = 0; index < count; ++index) {
        meter.spend();
        piece.push_back(cells[start + index]);
    }
    return piece;
}

// For how many bits, up to `limit`, `a` from `in_a` on agrees with `b` from `in_b` on.
std::uint64_t agreement(const Bits& a, std::uint64_t in_a, const Bits& b, std::uint64_t in_b, std::uint64_t limit,
                        Meter& meter);

}  // namespace bitloom::boolshit
