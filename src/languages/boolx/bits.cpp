#include "languages/boolx/bits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <vector>

#include "source/text.hpp"

namespace bitloom::boolx {

void Bits::truncate(std::uint64_t length) {
    length_ = length;
    words_.resize((length + 63) / 64);
    if (length % 64 != 0) words_.back() &= (std::uint64_t{1} << length % 64) - 1;
}

void Bits::assign(std::uint8_t byte) {
    words_.assign(1, byte);
    length_ = std::bit_width(byte | 1U);
}

std::string Bits::binary(std::uint64_t low, std::uint64_t high) const {
    std::string digits;
    while (high-- > low) digits += get(high) ? '1' : '0';
    return digits;
}

std::string Bits::decimal() const {
    constexpr std::uint64_t most_bits = 4096;  // converting takes quadratic time
    constexpr std::size_t most_digits = 20;
    if (length_ > most_bits) return counted(length_, "bit");
    std::vector<std::uint32_t> groups{0};  // of nine digits, lowest first
    for (std::uint64_t index = length_; index-- > 0;) {
        std::uint32_t carry = get(index) ? 1 : 0;
        for (std::uint32_t& group : groups) {
            group = 2 * group + carry;
            carry = group / 1'000'000'000;
            group %= 1'000'000'000;
        }
        if (carry != 0) groups.push_back(carry);
    }
    std::string digits = std::to_string(groups.back());
    for (auto group = groups.rbegin() + 1; group != groups.rend(); ++group) digits += fmt::format("{:09}", *group);
    if (digits.size() <= most_digits) return digits;
    return fmt::format("{}…{} ({} digits)", digits.substr(0, 4), digits.substr(digits.size() - 4), digits.size());
}

std::uint64_t Bits::fingerprint() const {
    std::uint64_t hash = length_;
    for (const std::uint64_t word : words_) hash = std::rotl((hash ^ word) * 0x9E3779B97F4A7C15, 29);
    return hash;
}

}  // namespace bitloom::boolx
