// Changes a file as its author's editor would have: in the same encoding, and with the same line ends.

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "source/diagnostics.hpp"

namespace bitloom {

// `source` is what `bytes` decode to, and the edits are in its order. Every byte outside them stays, even one that
// could not be decoded.
std::string rewritten(std::string_view bytes, const Source& source, const std::vector<Edit>& edits);

}  // namespace bitloom
