// Holds the compiled engines against the plain machine.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "languages/load.hpp"
#include "support/dice.hpp"
#include "support/support.hpp"

namespace bitloom::test {

// The engines that this build has, besides Engine::step.
std::vector<Engine> compiled_engines();

struct Trial {
    std::string source;
    LoadOptions options;
    std::string input{};
};

// What comes of doing `work` with a program. What `#` shows counts as output.
Outcome outcome_of(const Trial& trial, const std::function<void(const Loaded&, Runtime&)>& work);

// What the plain machine makes of a program, if it ends within that many steps.
std::optional<Outcome> plain_outcome(const Trial& trial, std::uint64_t most_steps);

// The same on a backend, with the IR verified after every pass. Low prices have even a short run compile much, and
// compile it again. `listing` gets the IR of all that it compiles.
Outcome tiered_outcome(const Trial& trial, const engines::Backend& backend, engines::Prices prices,
                       std::string* listing = nullptr);

// Inside a property: asserts that every backend does what the plain machine does, unless that runs on for too long. The
// census counts the programs that have "ended", those that were "compiled", and those whose IR has each of the `marks`.
void assert_engines_agree(const Trial& trial, std::uint64_t most_steps, Dice& dice, Census& census,
                          const std::vector<std::string>& marks = {});

// The `--dump ir` of a program, for the portable engine, which every build has, after a line break. Throws if there is
// none.
std::string dump_ir(std::string_view language, std::string source);

}  // namespace bitloom::test
