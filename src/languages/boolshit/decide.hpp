// From a program and an input to one of the four outcomes: an answer, a fault, no answer ever, or undecided.

#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "languages/boolshit/syntax.hpp"

namespace bitloom::boolshit {

struct Decision {
    // Nothing if there is an answer. Otherwise its status is `fault`, `never_answers`, or `limit` for undecided.
    std::optional<Error> error{};
    std::string explanation{};  // whole lines: the proof in words, or how far the search got
    StateView view{};           // the tape round the string in question, with the settled cells shaded
};

struct Manner {
    Engine engine = Engine::fastest;
    std::size_t view_items = 0;  // at most this many a panel; 0 for no view
};

// Reads the runtime's input, and prints the answer and a newline if there is one. Throws only for input that is not
// bits, for a limit outside the search, and when cancelled.
Decision decide(const Code& code, Runtime& runtime, const Manner& manner);

// Prints the first `count` inputs with their outcomes, each as soon as it is known. The decision has no view, and has
// an error only for a fault or if an input stays undecided.
Decision list_outcomes(const Code& code, Runtime& runtime, std::uint64_t count, Engine engine);

}  // namespace bitloom::boolshit
