// Kinds of random program, and the one check that the tests, the soak and the fuzzer all make of them.

#pragma once

#include <map>
#include <string>
#include <vector>

#include "checking/census.hpp"
#include "checking/dice.hpp"
#include "checking/outcome.hpp"
#include "checking/settings.hpp"

namespace bitloom::test {

struct Family {
    std::string name;
    std::function<Trial(Dice&)> generate;
    int hundreds;              // of programs, in the tests
    std::uint64_t most_steps;  // a program that takes more is passed over
    // The least share of the programs that must have "ended", or in which a line of IR with this text must have run.
    std::map<std::string, double> floors;
    Settings leaning{};  // what most of its runs take, so that their short loops get the treatment of long ones
};

std::vector<Family> bologna_families();
std::vector<Family> boolx_families();
std::vector<Family> all_families();

// A long search finds more on further programs than on further backends.
enum class Backends { all, any_one };

// Runs a program in the checking mode with random settings: on the IR's reference, and then on the backends. Returns a
// report if any disagrees with the plain machine.
std::optional<std::string> find_disagreement(const Family& family, Dice& dice, Census& census, Backends wanted);

}  // namespace bitloom::test
