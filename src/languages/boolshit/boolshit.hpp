// Boolshit, by Hakerh400. A program has no input or output: it writes a table of strings on its tape, perhaps for ever,
// and the input picks one of them from the cells that will never change again. Which cells those are cannot be known
// in general, so an answer is given only with a proof.
//
//     syntax ─► runner ─► provers/ ─► proof ─► checker/ ─► fate ─► strings ─► decision

#pragma once

#include "languages/boolshit/decide.hpp"
#include "languages/language.hpp"

namespace bitloom::boolshit {

Language language();

// Like running the program, but with the outcome, the proof in words and a picture of the tape as the result. Wrong
// usage for a program in another language.
Decision decide(const ParsedProgram& program, Runtime& runtime, std::size_t view_items);

}  // namespace bitloom::boolshit
