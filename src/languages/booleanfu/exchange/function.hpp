// A Boolean function as its truth table: bit r is its value where variable v is bit v of r.

#pragma once

#include <cstddef>
#include <cstdint>

#include "runtime/memory.hpp"

namespace bitloom::booleanfu {

class Function {
public:
    // The constant 0.
    Function(unsigned variables, Meter& meter);

    unsigned variables() const { return variables_; }
    std::size_t rows() const { return std::size_t{1} << variables_; }
    // Bits beyond the rows are 0.
    const MeteredVector<std::uint64_t>& words() const { return words_; }
    Meter& meter() const { return *words_.get_allocator().meter; }

    bool operator[](std::size_t row) const { return (words_[row / 64] >> row % 64 & 1U) != 0; }
    void set(std::size_t row) { words_[row / 64] |= std::uint64_t{1} << row % 64; }

    bool is(bool constant) const;
    bool depends_on(unsigned variable) const;

    // What it is when the variable has this value. The variables above that one move down.
    Function cofactor(unsigned variable, bool value) const;
    // The function with these cofactors for a new highest variable.
    static Function joined(const Function& low, const Function& high);

    bool operator==(const Function& other) const { return words_ == other.words_; }
    Function operator~() const;
    Function operator&(const Function& other) const;
    Function operator|(const Function& other) const;
    Function operator^(const Function& other) const;

private:
    std::uint64_t mask() const;
    Function with(const Function& other, auto operation) const;

    unsigned variables_;
    MeteredVector<std::uint64_t> words_;
};

}  // namespace bitloom::booleanfu
