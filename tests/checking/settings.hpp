// Values for the optimisers' settings, by name. runtime/tuner.hpp says what those are.

#pragma once

#include <map>
#include <string>
#include <vector>

#include "checking/dice.hpp"
#include "runtime/tuner.hpp"

namespace bitloom::test {

using Settings = std::map<std::string, std::int64_t, std::less<>>;

// Takes the usual value for what is not given. The settings must outlive it.
Tuner tuner_for(const Settings& settings);

// All that a run in this language asks for.
const std::vector<Setting>& settings_of(const std::string& language);

// Has compiling cost this much, and turns the verifiers on.
Settings at_price(std::int64_t unit, std::int64_t command = 0);

// At low prices, so that even a short run compiles much, and compiles it again. Few transforms are off, and anything
// from none to most of the thresholds are unusual; more often so those that no tiny program would reach.
Settings random_settings(const std::string& language, Dice& dice);

// "name=value name=value".
std::string text_of(const Settings& settings);

}  // namespace bitloom::test
