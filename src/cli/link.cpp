// `bitloom link`.

#include "languages/boolx/link/link.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/process.hpp"
#include "cli/program_options.hpp"
#include "cli/save.hpp"
#include "languages/boolx/boolx.hpp"
#include "source/rewrite.hpp"

namespace bitloom::cli {
namespace {

boolx::Library chosen_library(const Arguments& arguments) {
    boolx::Library library = boolx::built_in_library();
    const auto folder = arguments.value("--library");
    if (!folder) return library;
    std::error_code failure;
    for (const auto& entry : std::filesystem::directory_iterator(*folder, failure)) {
        if (entry.path().extension() != ".bx" || !entry.is_regular_file()) continue;
        library[entry.path().stem()] = decode(InputFile(entry.path()).read_source());
    }
    if (failure) refuse_file("read", *folder, failure.value());
    return library;
}

void require_boolx(const Language& language) {
    if (language.name == boolx::language().name) return;
    misuse(fmt::format("only BoolX programs are linked; this was taken for {}", language.title),
           "--lang boolx chooses the language");
}

Status link_file(const std::string& path, const boolx::Library& library, const Arguments& arguments,
                 const Limits& limits) {
    const Request request = read_file(path, arguments, limits);
    Source source(request.options.name);
    Warnings warnings;
    const Result result = attempt(source, [&] {
        Runtime runtime({.write = print}, limits);
        runtime.meter.hold(request.bytes.size());
        source = read_source(request.bytes, request.options.name, runtime.meter);
        require_boolx(language_of(source, request.options.language, runtime.meter));
        const std::vector<Edit> edits = boolx::link(source, library, warnings, runtime.meter);
        if (arguments.has("--check") || (edits.empty() && path != "-")) return;
        save_or_print(path, rewritten(request.bytes, source, edits), runtime);
    });
    if (result.error || !arguments.has("--check")) return report(result);
    for (const Diagnostic& warning : warnings.located(source)) report(warning);
    return warnings.problems().empty() ? Status::ok : Status::fault;
}

Status link_programs(const Arguments& arguments) {
    const Limits limits = enforce_limits(arguments);
    const boolx::Library library = chosen_library(arguments);
    Status worst = Status::ok;
    for (const std::string& path : arguments.values("FILE")) {
        Status status = Status::ok;
        try {
            status = link_file(path, library, arguments, limits);
        } catch (const Reported& reported) {
            status = reported.status;
        }
        if (status == Status::cancelled) return status;
        worst = std::max(worst, status);
    }
    return worst;
}

}  // namespace

Command link_command() {
    const Option files{.names = "FILE",
                       .help = "the programs, which are changed in place; - links standard input to standard output",
                       .required = true,
                       .repeats = true};
    return {
        .name = "bitloom link",
        .summary = "Count a BoolX program's named jumps, and paste in library routines.",
        .options = joined({{files,
                            {"--check", "change nothing; report what is out of date, and exit with 1 if anything is"},
                            {"--library", "take routines from NAME.bx in this folder before those built in", "FOLDER"},
                            {"--lang", "boolx, for a program that is not in a .bx file", "NAME"}},
                           limit_options()}),
        .examples =
            "  bitloom link primes.bx\n"
            "  bitloom link --check *.bx\n",
        .perform = link_programs};
}

}  // namespace bitloom::cli
