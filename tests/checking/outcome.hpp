// A program to try, and what comes of it.

#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <string>

#include "languages/load.hpp"

namespace bitloom::test {

struct Trial {
    std::string source;
    LoadOptions options;
    std::string input{};
};

// All that must be equal when two engines run one program.
struct Outcome {
    Status status = Status::ok;
    std::string output{};
    std::string place{};  // "LINE:COLUMN" of the error, if it has one
    std::string message{};

    bool operator==(const Outcome&) const = default;
};

std::string text_of(const Trial& trial);
std::string text_of(const Outcome& outcome);
inline std::ostream& operator<<(std::ostream& stream, const Outcome& outcome) { return stream << text_of(outcome); }

Outcome outcome_of(const Result& result);
// What comes of doing `work` with a program. What `#` shows counts as output.
Outcome outcome_of(const Trial& trial, const std::function<void(const Loaded&, Runtime&)>& work);

// What the plain machine makes of a program, if it ends within that many steps.
std::optional<Outcome> plain_outcome(const Trial& trial, std::uint64_t most_steps);

}  // namespace bitloom::test
