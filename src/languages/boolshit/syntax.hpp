// Boolshit's text: five commands of one character each. Everything else is a comment.

#pragma once

#include <cstdint>
#include <vector>

#include "languages/language.hpp"

namespace bitloom::boolshit {

enum class Op : char { left = '<', right = '>', flip = '~', open = '[', close = ']' };

struct Command {
    Op op;
    std::uint32_t offset;       // in the source
    std::uint32_t partner = 0;  // for a bracket, the index of the matching one

    Span span() const { return {offset}; }
};

using Code = std::vector<Command>;

Code parse_code(const Source& source, Meter& meter);
std::vector<Token> tokens(const Source& source);
// A `.txt` file is ours if it holds only commands and white space.
Claim claim(const Source& source, Meter& meter);

// The language's one fault, for a `<` that runs on cell 0.
Error falling_off(const Command& command);

}  // namespace bitloom::boolshit
