// Programs round one loop of a shape that the optimiser sums up, each in a random style and layout.

#pragma once

#include <array>
#include <string>

#include "checking/dice.hpp"
#include "checking/outcome.hpp"

namespace bitloom::test {

// Writes brainfuck on numbered variables, which lie wherever the dice put them.
class Assembler {
public:
    enum class Style { copy, move, shift, shift_back, mixed };
    // The jobs' variables. All but the first two start as 0.
    enum Variable { x, y, result, extra, variables = 16 };

    Assembler(Dice& dice, Style style);

    // Each job counts x down. They start and end with the pointer on it.
    std::string divide();                 // result = x / y, extra = x % y
    std::string divide_by_subtracting();  // result = x / y, x = x % y
    std::string subtract();               // y = max(y - x, 0), result = max(x - y, 0)
    std::string minimum();                // result = min(x, y)
    std::string less();                   // result = y < x
    std::string halve();                  // result = x / 2, extra = x % 2
    std::string multiply();               // result = x * y
    std::string triangle();               // result = 1 + 2 + … + x

    // From x to a variable, and back.
    std::string at(int variable, const std::string& code) const;
    int offset_of(int variable) const { return offsets_[variable] - offsets_[x]; }

private:
    std::string loop(int variable, const std::string& body) const;
    std::string counted(int variable, const std::string& body);
    std::string move(int from, std::initializer_list<int> to);
    std::string copy(int from, int to, int scratch);
    // The sides may change the variable. `scratch` and the two after it are 0 before and after.
    std::string branch(int variable, const std::string& if_set, const std::string& if_zero, int scratch);
    std::string both(const std::string& a, const std::string& b) { return dice_.one_in(2) ? a + b : b + a; }

    Dice& dice_;
    Style style_;
    std::array<int, variables> offsets_{};
};

Trial random_counting(Dice& dice);
Trial random_counting_queries(Dice& dice);
Trial random_ladder(Dice& dice);
Trial random_sweep(Dice& dice);
Trial random_travelling_counter(Dice& dice);
Trial random_tape_counter(Dice& dice);
Trial random_sweep_with_branches(Dice& dice);
Trial random_trips(Dice& dice);

}  // namespace bitloom::test
