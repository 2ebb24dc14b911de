// Manual pages and shell completions, from the descriptions that the commands parse their arguments by.

#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace bitloom::manuals {

std::string manual_page(const cli::Command& command);
// The page of `bitloom` itself.
std::string overview_page(const std::vector<cli::Command>& commands);

// `commands` are one tool's: a single one, or several that its first word chooses between, the first being the default.
std::string bash_completion(const std::string& tool, const std::vector<cli::Command>& commands);
std::string zsh_completion(const std::string& tool, const std::vector<cli::Command>& commands);

std::string replaced(std::string text, std::string_view old, std::string_view replacement);
// "run" for `bitloom run`.
std::string last_word(const cli::Command& command);

}  // namespace bitloom::manuals
