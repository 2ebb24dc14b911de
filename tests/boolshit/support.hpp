// Random programs, and a long plain run to hold verdicts against.

#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "languages/boolshit/provers/provers.hpp"
#include "languages/boolshit/search.hpp"

namespace bitloom::boolshit {

// A parsed program, with a meter for all that is made from it.
struct Subject {
    explicit Subject(const std::string& text) : code(parse_code(Source("p.bsh", text), meter)) {}

    Meter meter;
    Code code;
};

std::string times(std::string_view text, int count);

// Hardly any program drawn blindly bounces or counts, so these are a few random edits away from ones that do.
std::string random_program(std::mt19937& random);
std::string edited(std::string text, std::mt19937& random);

// The first proof of one prover that the checker confirms and that says what becomes of every string.
std::optional<Finding> find_with(bool (*prover)(const Round&), Subject& subject, std::uint64_t most_effort = 1 << 16);

std::uint64_t step_of(const Proof& proof);

// What a plain run of that many steps has against the fate, or nothing. It takes a cell for settled if the last three
// quarters of the run leave it alone, and looks only at the first few cells, which settle early.
std::string objection(const Fate& fate, Subject& subject, std::uint64_t steps);

}  // namespace bitloom::boolshit
