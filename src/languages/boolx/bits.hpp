// A cell's value as the plain machine keeps it: packed bits, lowest first.

#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "runtime/memory.hpp"

namespace bitloom::boolx {

// Bits past `length` are always zero, so printing can work on whole words.
class Bits {
public:
    explicit Bits(Meter& meter) : words_(meter) {}

    std::uint64_t length() const { return length_; }
    std::span<const std::uint64_t> words() const { return words_; }
    // Null reads as 0.
    bool get(std::uint64_t index) const { return index < length_ && (words_[index / 64] >> index % 64 & 1U) != 0; }
    std::uint8_t low_byte() const { return words_.empty() ? 0 : static_cast<std::uint8_t>(words_[0]); }

    // Setting the bit at `length` appends it.
    void set(std::uint64_t index, bool bit) {
        if (index / 64 == words_.size()) words_.push_back(0);
        std::uint64_t& word = words_[index / 64];
        word = (word & ~(std::uint64_t{1} << index % 64)) | std::uint64_t{bit} << index % 64;
        if (index == length_) ++length_;
    }
    void truncate(std::uint64_t length);
    // Becomes the fewest bits that hold the byte.
    void assign(std::uint8_t byte);

    // The bits from `high` - 1 down to `low`.
    std::string binary(std::uint64_t low, std::uint64_t high) const;
    // The value in decimal; where that is long, its first and last digits, or only its size.
    std::string decimal() const;
    std::uint64_t fingerprint() const;

private:
    MeteredVector<std::uint64_t> words_;
    std::uint64_t length_ = 0;
};

}  // namespace bitloom::boolx
