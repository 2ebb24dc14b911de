// `bitloom check`: loads each file with its language's linter on, and runs none.

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <utility>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/process.hpp"
#include "cli/program_options.hpp"

namespace bitloom::cli {
namespace {

struct Findings {
    Status status = Status::ok;
    std::vector<Diagnostic> diagnostics{};
};

// A file that cannot be read is one more finding, and no reason to leave out the rest.
Findings check_source(const LoadOptions& options, const std::function<std::string()>& read) {
    std::string bytes;
    const Result reading = attempt(Source(options.name), [&] { bytes = read(); });
    if (reading.error) return {reading.status, {*reading.error}};
    const auto loaded = load(std::move(bytes), options, Lint::yes);
    return {loaded->status, std::move(loaded->diagnostics)};
}

std::string as_json(const std::vector<Diagnostic>& diagnostics) {
    using Json = nlohmann::ordered_json;
    constexpr std::array severities{"note", "warning", "error"};
    Json list = Json::array();
    for (const Diagnostic& found : diagnostics) {
        list.push_back({{"file", found.file},
                        {"line", found.line == 0 ? Json() : Json(found.line)},
                        {"column", found.line == 0 ? Json() : Json(found.column)},
                        {"end_line", found.line == 0 ? Json() : Json(found.end_line)},
                        {"end_column", found.line == 0 ? Json() : Json(found.end_column)},
                        {"severity", severities.at(static_cast<std::size_t>(found.severity))},
                        {"message", found.message},
                        {"hint", found.hint.empty() ? Json() : Json(found.hint)}});
    }
    // A file's name need not be UTF-8.
    return list.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Status check_programs(const Arguments& arguments) {
    Limits limits = enforce_limits(arguments);
    const auto code = arguments.value("-e");
    if (!code && !arguments.has("FILE")) misuse("no program given", "name one or more files");

    Findings all;
    const auto add = [&](const Findings& findings) {
        if (findings.status == Status::cancelled) throw Reported{findings.status};
        all.status = std::max(all.status, findings.status);
        for (const Diagnostic& found : findings.diagnostics) {
            if (found.severity == Severity::warning && arguments.has("--strict")) {
                all.status = std::max(all.status, Status::fault);
            }
            arguments.has("--json") ? all.diagnostics.push_back(found) : report(found);
        }
    };
    if (code) add(check_source(load_options("<code>", arguments, limits), [&] { return *code; }));
    for (const std::string& path : arguments.values("FILE")) {
        add(check_source(load_options(path == "-" ? "<stdin>" : path, arguments, limits),
                         [&] { return InputFile(path).read_source(); }));
    }
    if (arguments.has("--json")) {
        limits.timeout.reset();  // the list is due even if it says that time ran out
        Runtime runtime({.write = print}, limits);
        runtime.output.write(as_json(all.diagnostics));
        runtime.output.flush();
    }
    return all.status;
}

}  // namespace

Command check_command() {
    std::vector<Option> sources = source_options();
    sources.front().repeats = true;
    return {.name = "bitloom check",
            .summary = "Report errors and warnings, without running.",
            .options = joined({sources,
                               {{"--strict", "exit with 1 on a warning too"},
                                {"--json", "print the findings on standard output, as a JSON list"}},
                               limit_options(),
                               language_options()}),
            .examples =
                "  bitloom check game.bologna\n"
                "  bitloom check --strict --json *.bx\n",
            .perform = check_programs};
}

}  // namespace bitloom::cli
