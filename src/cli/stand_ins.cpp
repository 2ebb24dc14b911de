// `boolx` and `bologna`: `bitloom run` under the official interpreters' names, each with its language fixed.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "cli/commands.hpp"
#include "cli/debug/session.hpp"
#include "cli/process.hpp"
#include "cli/program_options.hpp"
#include "cli/streams.hpp"

namespace bitloom::cli {
namespace {

// The options of `bitloom run` that mean something for this language.
std::vector<Option> run_options_for(std::string_view name) {
    std::vector<std::string> unwanted{"--lang", "--dump"};
    for (const Language& language : all_languages()) {
        for (const LanguageOption& option : language.options) unwanted.push_back(fmt::format("--{}", option.name));
    }
    for (const Language& language : all_languages()) {
        if (language.name != name) continue;
        for (const LanguageOption& option : language.options) std::erase(unwanted, fmt::format("--{}", option.name));
    }
    std::vector<Option> options = run_command().options;
    std::erase_if(options, [&](const Option& option) {
        return std::find(unwanted.begin(), unwanted.end(), option.names) != unwanted.end();
    });
    for (Option& option : options) {
        if (option.names == "-e") option.help = "take this code instead of a file";
    }
    return options;
}

Request request_in(std::string_view language, const Arguments& arguments, const Limits& limits) {
    Request request = read_file_or_code(arguments, limits);
    request.options.language = language;
    return request;
}

Status run_then_print(const Loaded& loaded, const Arguments& arguments, const Limits& limits,
                      std::string_view closing) {
    return report(perform(loaded, standard_streams(arguments), limits, [&](Runtime& runtime) {
        run_loaded(loaded, runtime, chosen_engine(arguments));
        runtime.output.write(closing);
    }));
}

Status run_boolx(const Arguments& arguments) {
    const Limits limits = enforce_limits(arguments);
    const auto loaded = load_and_report(request_in("boolx", arguments, limits));
    if (arguments.has("--debug")) return debug_session(*loaded, arguments, limits, Manner::official_boolx);
    return run_then_print(*loaded, arguments, limits, "\n");
}

// Bologna's own programs end in .bf, and whoever calls this command has said which language such a file is in.
Status run_bologna(const Arguments& arguments) {
    const Limits limits = enforce_limits(arguments);
    Request request = request_in("bologna", arguments, limits);
    const auto loaded = load(std::move(request.bytes), request.options);
    if (Meter meter(limits);
        loaded->status == Status::fault && !loaded->language.claim(loaded->source, meter).accepted) {
        loaded->diagnostics.push_back(
            locate(loaded->source, Severity::note,
                   {std::nullopt, "if this is brainfuck with prose in it, use `bitloom run --lang brainfuck`"}));
    }
    report_loading(loaded->status, loaded->diagnostics);
    return run_then_print(*loaded, arguments, limits, "");
}

}  // namespace

Command boolx_command() {
    return {.name = "boolx",
            .summary = "Run a BoolX program and print a newline, as the official interpreter does.",
            .options = joined({run_options_for("boolx"), {{"-d,--debug", "debug it: Enter takes one step"}}}),
            .examples =
                "  boolx hello.bx\n"
                "  boolx -d hello.bx\n",
            .perform = run_boolx};
}

Command bologna_command() {
    return {.name = "bologna",
            .summary = "Run a Bologna program, whatever its file is called.",
            .options = run_options_for("bologna"),
            .examples =
                "  bologna game.bf\n"
                "  bologna --unsigned --read byte filter.bologna\n",
            .perform = run_bologna};
}

int dispatch_or_explain(const Command& command, std::vector<std::string> words) {
    if (words.empty()) words = {"--help"};
    return dispatch(command, words);
}

}  // namespace bitloom::cli
