// Proofs and outcomes in plain words.

#pragma once

#include <string>

#include "languages/boolshit/search.hpp"
#include "languages/boolshit/strings.hpp"

namespace bitloom::boolshit {

// Whole lines: which proof it is, from which step, and which cells it settles.
std::string explain_finding(const Finding& finding);
// A line on where the answer stands, or why there is none.
std::string explain_reading(const Fate& fate, const Reading& reading, const Bits& input);
// Why an input has no answer, as part of a sentence.
std::string reason_for_never(const Fate& fate, const Reading& reading);

// What an unfinished search has to show. It takes little time, since the time may be up already.
struct Guess {
    std::optional<Stretch> string;  // on the runner's tape, unless it lies too far out
    std::string words;
};

Guess guess_answer(const Search& search, const Bits& input);

}  // namespace bitloom::boolshit
