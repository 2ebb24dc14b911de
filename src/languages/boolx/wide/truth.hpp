// Boolean functions of a few variables, as truth tables.

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "languages/boolx/runtime/streams.hpp"

namespace bitloom::boolx {

// A set of rows; in row r, variable v has the value of bit v of r. There are always at least six variables.
class Rows {
public:
    static constexpr std::size_t most_variables = Tap::most;

    // None of the rows.
    explicit Rows(std::size_t variables) : size_(variables > 6 ? std::size_t{1} << (variables - 6) : 1) {}
    // The rows in which `variable` is 1.
    static Rows where(std::size_t variables, std::size_t variable);

    bool has(std::size_t row) const { return (words_[row / 64] >> row % 64 & 1U) != 0; }
    bool empty() const { return !overlaps(*this); }
    bool overlaps(const Rows& other) const;
    // With each row, also the one that differs from it in `variable`.
    Rows either_way(std::size_t variable) const;

    Rows combined(const Rows& other, const auto& combine) const {
        Rows result = *this;
        for (std::size_t i = 0; i < size_; ++i) result.words_[i] = combine(words_[i], other.words_[i]);
        return result;
    }
    Rows operator&(const Rows& other) const {
        return combined(other, [](auto a, auto b) { return a & b; });
    }
    Rows operator|(const Rows& other) const {
        return combined(other, [](auto a, auto b) { return a | b; });
    }
    Rows operator^(const Rows& other) const {
        return combined(other, [](auto a, auto b) { return a ^ b; });
    }
    Rows operator-(const Rows& other) const {
        return combined(other, [](auto a, auto b) { return a & ~b; });
    }
    Rows operator~() const {
        return combined(*this, [](auto a, auto /*same*/) { return ~a; });
    }

    std::size_t size() const { return size_; }
    std::uint64_t word(std::size_t index) const { return words_[index]; }

private:
    std::size_t size_;
    std::array<std::uint64_t, std::size_t{1} << (most_variables - 6)> words_{};
};

// A truth table with don't-cares: 1 in some rows, 0 in others, and anything in the rest.
struct PartialFunction {
    Rows ones;
    Rows zeros;

    bool possible() const { return !ones.overlaps(zeros); }
    // The same, of a function that must not depend on `variable`.
    PartialFunction without(std::size_t variable) const {
        return {ones.either_way(variable), zeros.either_way(variable)};
    }
    PartialFunction within(const Rows& rows) const { return {ones & rows, zeros & rows}; }
    // What remains to be found of a function that is `rows` xor something.
    PartialFunction flipped(const Rows& rows) const {
        return {(ones - rows) | (zeros & rows), (zeros - rows) | (ones & rows)};
    }
};

}  // namespace bitloom::boolx
