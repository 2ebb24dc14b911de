// What the tests of every layer share.

#pragma once

#include <bitloom/bitloom.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "checking/outcome.hpp"

namespace bitloom::test {

Outcome run(std::string_view language, std::string source, std::string_view input = {}, Engine engine = Engine::fastest,
            const Limits& limits = {});

// What `check` finds, each as "LINE:COLUMN: message".
std::vector<std::string> lint(std::string_view language, std::string source);

// A file, and its contents, given its path from the project's root.
std::string project_path(std::string_view path);
std::string project_file(std::string_view path);

}  // namespace bitloom::test
