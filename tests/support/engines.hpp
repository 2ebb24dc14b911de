// Holds the compiled engines against the plain machine.

#pragma once

#include <rapidcheck.h>

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "languages/load.hpp"
#include "support/support.hpp"

namespace bitloom::test {

// The engines that this build has, besides Engine::step.
std::vector<Engine> compiled_engines();

// What comes of doing `work` with a program.
Outcome outcome_of(const std::string& source, const LoadOptions& options, std::string_view input,
                   const std::function<void(const Loaded&, Runtime&)>& work);

// What the plain machine makes of a program, if it ends within that many steps.
std::optional<Outcome> plain_outcome(const std::string& source, const LoadOptions& options, std::string_view input,
                                     std::uint64_t most_steps);

// Inside a property: asserts that every engine does what the plain machine does, unless that runs on for too long.
// Returns plain_outcome().
std::optional<Outcome> assert_engines_agree(const std::string& source, const LoadOptions& options,
                                            std::string_view input, std::uint64_t most_steps);

// The `--dump ir` of a program.
std::string dump_ir(std::string_view language, std::string source);

// Dice for generators that build a program top down. RapidCheck provides the seed, and prints the program.
class Dice {
public:
    explicit Dice(std::uint64_t seed) : state_(seed) {}

    // From `low` to `high`, both included.
    int between(int low, int high);
    bool one_in(int n) { return between(1, n) == 1; }
    template <typename T>
    T any_of(std::initializer_list<T> choices) {
        return choices.begin()[between(0, static_cast<int>(choices.size()) - 1)];
    }
    std::string bytes(int most);

private:
    std::uint64_t state_;
};

// Inside a property.
Dice fresh_dice();

}  // namespace bitloom::test
