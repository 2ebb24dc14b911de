// Properties of what dice generate. RapidCheck provides the rolls, and shrinks a failing case.

#pragma once

#include <rapidcheck.h>

#include <functional>

#include "checking/census.hpp"
#include "checking/dice.hpp"

namespace bitloom::test {

// Inside a property.
Dice fresh_dice(std::uint64_t salt = 0);

// Checks a property on so many times RapidCheck's own number of cases, which is a hundred unless RC_PARAMS says more.
Census for_all(int hundreds, const std::function<void(Dice&, Census&)>& property);
// Expects at least these shares. They judge the generator, so a run on part of the cases, under a sanitizer or an
// emulator, leaves them to the whole one.
void expect_floors(const Census& census, int hundreds, const std::map<std::string, double>& floors);

}  // namespace bitloom::test
