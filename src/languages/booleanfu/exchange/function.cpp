#include "languages/booleanfu/exchange/function.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace bitloom::booleanfu {
namespace {

// The lowest variables choose a bit of a word, and the others choose the word.
constexpr unsigned word_variables = 6;

// The bits of a word for which each is 0.
constexpr std::array<std::uint64_t, word_variables> where_low{0x5555555555555555, 0x3333333333333333,
                                                              0x0F0F0F0F0F0F0F0F, 0x00FF00FF00FF00FF,
                                                              0x0000FFFF0000FFFF, 0x00000000FFFFFFFF};

// The 32 bits for which the variable has this value, moved together.
std::uint64_t half_of(std::uint64_t word, unsigned variable, bool value) {
    word = word >> (value ? 1U << variable : 0) & where_low[variable];
    for (; variable + 1 < word_variables; ++variable)
        word = (word | word >> (1U << variable)) & where_low[variable + 1];
    return word;
}

}  // namespace

Function::Function(unsigned variables, Meter& meter) : variables_(variables), words_((rows() + 63) / 64, 0, meter) {
    meter.spend(2 * words_.size() + 16);
}

std::uint64_t Function::mask() const { return rows() < 64 ? (std::uint64_t{1} << rows()) - 1 : UINT64_MAX; }

bool Function::is(bool constant) const {
    const std::uint64_t wanted = constant ? mask() : 0;
    return std::all_of(words_.begin(), words_.end(), [&](std::uint64_t word) { return word == wanted; });
}

bool Function::depends_on(unsigned variable) const {
    meter().spend(words_.size());
    for (std::size_t at = 0; at < words_.size(); ++at) {
        const std::uint64_t word = words_[at];
        if (variable < word_variables ? ((word ^ word >> (1U << variable)) & where_low[variable]) != 0
                                      : word != words_[at ^ std::size_t{1} << (variable - word_variables)]) {
            return true;
        }
    }
    return false;
}

Function Function::cofactor(unsigned variable, bool value) const {
    Function result(variables_ - 1, meter());
    if (variable < word_variables) {
        for (std::size_t at = 0; at < words_.size(); ++at) {
            result.words_[at / 2] |= half_of(words_[at], variable, value) << at % 2 * 32;
        }
    } else {
        const std::size_t run = std::size_t{1} << (variable - word_variables);
        for (std::size_t at = 0; at < result.words_.size(); ++at) {
            result.words_[at] = words_[2 * at - (at & (run - 1)) + (value ? run : 0)];
        }
    }
    return result;
}

Function Function::joined(const Function& low, const Function& high) {
    Function result(low.variables_ + 1, low.meter());
    if (low.variables_ < word_variables) {
        result.words_[0] = low.words_[0] | high.words_[0] << low.rows();
    } else {
        const auto middle = std::copy(low.words_.begin(), low.words_.end(), result.words_.begin());
        std::copy(high.words_.begin(), high.words_.end(), middle);
    }
    return result;
}

Function Function::with(const Function& other, auto operation) const {
    Function result(variables_, meter());
    std::transform(words_.begin(), words_.end(), other.words_.begin(), result.words_.begin(), operation);
    return result;
}

Function Function::operator~() const {
    return with(*this, [all = mask()](std::uint64_t word, std::uint64_t /*same*/) { return word ^ all; });
}
Function Function::operator&(const Function& other) const { return with(other, std::bit_and()); }
Function Function::operator|(const Function& other) const { return with(other, std::bit_or()); }
Function Function::operator^(const Function& other) const { return with(other, std::bit_xor()); }

}  // namespace bitloom::booleanfu
