// A program without its comments, as a block of text. The language says what the pieces are; this lays them out.

#pragma once

#include <cstdint>
#include <string>

#include "languages/language.hpp"

namespace bitloom::tools {

// Lines have at most `width` characters, unless one piece is longer. A line that is full ends with a newline, even
// the last. The appendix follows unchanged. The text stays held on the meter.
std::string compacted(const ParsedProgram& program, std::uint64_t width, Meter& meter);

}  // namespace bitloom::tools
