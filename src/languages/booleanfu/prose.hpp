// Five commands are letters, so prose outside a comment runs. A word counts as prose if it also has a letter that is
// no command, which leaves `io` and `xo` alone.

#pragma once

#include <string>
#include <string_view>

#include "runtime/meter.hpp"
#include "source/diagnostics.hpp"

namespace bitloom::booleanfu {

// Warns once of each word of prose that holds a command.
void warn_of_prose(const Source& source, Warnings& warnings, Meter& meter);

// A hint for a message about the command at `span` if it stands in a word of prose; otherwise empty.
std::string prose_hint(std::string_view text, Span span, Meter& meter);

}  // namespace bitloom::booleanfu
