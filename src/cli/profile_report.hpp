// A profile, written out for a person or for a script.

#pragma once

#include <string>

#include "tools/profile.hpp"

namespace bitloom::cli {

// In 80 columns. Of a source with more than `most_rows` rows, it shows the hottest.
std::string profile_as_text(const Source& source, const tools::Profile& profile, bool colour, std::size_t most_rows);
std::string profile_as_json(const Source& source, const tools::Profile& profile);

}  // namespace bitloom::cli
