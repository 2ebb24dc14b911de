// Holds the compiled engines against the plain machine.

#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "checking/checked_run.hpp"
#include "checking/families.hpp"
#include "support/dice.hpp"
#include "support/support.hpp"

namespace bitloom::test {

// The engines that this build has, besides Engine::step.
std::vector<Engine> compiled_engines();

// Expects agreement on a family's programs, and that they meet its floors.
void expect_agreement(const Family& family);
// For INSTANTIATE_TEST_SUITE_P.
inline std::string name_of_family(const testing::TestParamInfo<Family>& info) { return info.param.name; }
inline std::ostream& operator<<(std::ostream& stream, const Family& family) { return stream << family.name; }

// Expects the plain machine's outcome in the checking mode, on the reference and on every backend.
void expect_agreement(const Trial& trial, const Settings& settings);

// The `--dump ir` of a program, for the portable engine, which every build has, after a line break. Throws if there is
// none.
std::string dump_ir(std::string_view language, std::string source);

}  // namespace bitloom::test
