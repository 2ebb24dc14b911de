// `bitloom compact`, and `compactorx`, which differs only in its arguments and in what it echoes.

#include "tools/compact.hpp"

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/process.hpp"
#include "cli/program_options.hpp"
#include "cli/save.hpp"

namespace bitloom::cli {
namespace {

std::uint64_t line_width(const Arguments& arguments, std::string_view flag, std::uint64_t usual) {
    const std::uint64_t width = arguments.number(flag).value_or(usual);
    if (width == 0) misuse(fmt::format("{} takes a number above 0", flag));
    return width;
}

// Where languages share an extension, the text decides between them, and it has just changed.
void note_change_of_language(const Language& language, const Source& result, Meter& meter) {
    if (language.claim == nullptr || !result.name().ends_with(language.shared_extension)) return;
    if (language.claim(result, meter).accepted) return;
    report(
        locate(result, Severity::warning,
               {std::nullopt, fmt::format("under this name the text is not taken for {}", language.title),
                fmt::format("run it with --lang {}, or end its name in {}", language.name, language.extensions[0])}));
}

Status compact_program(const Arguments& arguments) {
    const std::uint64_t width = line_width(arguments, "--width", 72);
    const Limits limits = enforce_limits(arguments);
    const auto loaded = load_and_report(read_file_or_code(arguments, limits));
    return report(perform(*loaded, {.write = print}, limits, [&](Runtime& runtime) {
        std::string text = tools::compacted(*loaded->program, width, runtime.meter);
        if (!text.empty() && !text.ends_with('\n') && loaded->program->appendix().empty()) text += '\n';
        const std::string path = arguments.value("--output").value_or("-");
        save_or_print(path, text, runtime);
        if (path != "-") note_change_of_language(loaded->language, Source(path, std::move(text)), runtime.meter);
    }));
}

Status compact_like_compactorx(const Arguments& arguments) {
    const std::uint64_t width = line_width(arguments, "--lines_length", 36);
    const Limits limits = enforce_limits(arguments);
    Request request = read_file(*arguments.value("IN"), arguments, limits);
    request.options.language = "boolx";
    const auto loaded = load_and_report(std::move(request));
    return report(perform(*loaded, {.write = print}, limits, [&](Runtime& runtime) {
        const std::string text = tools::compacted(*loaded->program, width, runtime.meter);
        save_file(*arguments.value("OUT"), text, limits);
        runtime.output.write(text);
        runtime.output.write("\nDone.\n");
    }));
}

}  // namespace

Command compact_command() {
    return {.name = "bitloom compact",
            .summary = "Print a program without comments, as a block of text.",
            .options = joined({source_options(),
                               {{"-o,--output", "write this file instead; it may be FILE itself", "OUT"},
                                {"--width", "the most characters in a line (72)", "N"}},
                               limit_options(),
                               language_options()}),
            .examples =
                "  bitloom compact game.bologna\n"
                "  bitloom compact hello.bx --width 20 -o square.bx\n",
            .perform = compact_program};
}

Command compactorx_command() {
    return {.name = "compactorx",
            .summary = "Write a BoolX program's commands alone, as the official compactor does.",
            .options = joined({{{.names = "IN", .help = "the program", .required = true},
                                {.names = "OUT", .help = "the file to write; it may be IN itself", .required = true},
                                {"-l,--lines_length", "the commands in a line (36)", "N"}},
                               limit_options()}),
            .examples =
                "  compactorx hello.bx small.bx\n"
                "  compactorx -l 20 hello.bx square.bx\n",
            .perform = compact_like_compactorx};
}

}  // namespace bitloom::cli
