#include "support/support.hpp"

#include <fmt/core.h>

#include <fstream>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "languages/load.hpp"

namespace bitloom::test {

Outcome run(std::string_view language, std::string source, std::string_view input, Engine engine,
            const Limits& limits) {
    return outcome_of(Program::load(std::move(source), {.language = std::string(language)}).run(input, limits, engine));
}

std::vector<std::string> lint(std::string_view language, std::string source) {
    std::vector<std::string> lines;
    const auto loaded = load(std::move(source), {.language = std::string(language)}, Lint::yes);
    for (const Diagnostic& found : loaded->diagnostics) {
        lines.push_back(fmt::format("{}:{}: {}", found.line, found.column, found.message));
    }
    return lines;
}

std::string project_path(std::string_view path) { return fmt::format("{}/{}", BITLOOM_ROOT, path); }

std::string project_file(std::string_view path) {
    const std::ifstream file(project_path(path), std::ios::binary);
    if (!file) throw std::runtime_error(fmt::format("cannot read {}", path));
    std::ostringstream contents;
    contents << file.rdbuf();
    return contents.str();
}

}  // namespace bitloom::test
