// The core's values as the page takes them. Places count UTF-16 code units, as JavaScript's strings do.

#pragma once

#include <string>

#include "page.hpp"

namespace bitloom::web {

Json encode(const Source& source, Span span);
Json encode(const Source& source, const Diagnostic& diagnostic);
Json encode(const Panel& panel);
Json encode(const StateView& view);
// The status, and the error if there is one.
Json encode(const Source& source, const Result& result);
// Three 32-bit numbers for each: from, to and kind.
std::string encode(const Source& source, const std::vector<Token>& tokens);

}  // namespace bitloom::web
