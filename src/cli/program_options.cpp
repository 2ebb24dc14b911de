#include "cli/program_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "cli/files.hpp"
#include "cli/process.hpp"
#include "source/text.hpp"

namespace bitloom::cli {
namespace {

std::string name_in(const Arguments& arguments) {
    return arguments.value("FILE").value_or(arguments.has("-e") ? "<code>" : "bitloom");
}

}  // namespace

LoadOptions load_options(std::string name, const Arguments& arguments, const Limits& limits) {
    LoadOptions options{.name = std::move(name), .limits = limits};
    if (const auto language = arguments.value("--lang")) options.language = language_named(*language).name;
    for (const Language& language : all_languages()) {
        for (const LanguageOption& option : language.options) {
            if (const auto value = arguments.value(fmt::format("--{}", option.name))) {
                options.options[std::string(option.name)] = option.number || !option.choices.empty() ? *value : "";
            }
        }
    }
    return options;
}

std::vector<Option> joined(std::initializer_list<std::vector<Option>> groups) {
    std::vector<Option> options;
    for (const auto& group : groups) options.insert(options.end(), group.begin(), group.end());
    return options;
}

std::vector<Option> source_options() {
    return {{"FILE", "the program; - reads it from standard input"},
            {"-e", "take this code instead of a file; needs --lang", "CODE"}};
}

std::vector<Option> language_options() {
    std::vector<Option> options{{.names = "--lang", .help = "", .value = "NAME", .open_choice = true}};
    std::vector<std::string_view> short_names;
    for (const Language& language : all_languages()) {
        options.front().choices.push_back(language.name);
        if (!language.short_name.empty()) short_names.push_back(language.short_name);
        for (const LanguageOption& own : language.options) {
            const std::string flag = fmt::format("--{}", own.name);
            const auto known = std::find_if(options.begin(), options.end(),
                                            [&](const Option& option) { return option.names == flag; });
            if (known != options.end()) {
                known->help.insert(known->help.find(':'), fmt::format(", {}", language.title));
                continue;
            }
            const char* const choice = own.choices.empty() ? "" : "CHOICE";
            options.push_back(
                {flag, fmt::format("{}: {}", language.title, own.help), own.number ? "N" : choice, own.choices});
        }
    }
    options.front().help =
        fmt::format("{}; for short, {}", alternatives(options.front().choices), alternatives(short_names));
    return options;
}

std::vector<Option> limit_options() {
    return {{"--timeout", "stop after this long", "SECONDS"},
            {"--max-memory", "stop at this much memory: bytes, K, M or G (1G)", "SIZE"},
            {"--max-output", "stop at the first byte of output beyond this", "SIZE"}};
}

std::vector<Option> running_options() {
    return {{"--stdin", "read the program's input from this file", "FILE"},
            {"--input", "take this text as the program's whole input", "TEXT"},
            {"--crlf", "read each CR LF of the input as one LF"},
            {"--max-steps",
             "stop at the first step beyond this many; runs on the slower plain machine; not for Boolshit", "N"}};
}

std::vector<Option> lasting_options() {
    std::vector<Option> options = running_options();
    std::erase_if(options, [](const Option& option) { return option.names == "--stdin"; });
    return options;
}

Option engine_option() { return {"--engine", "how to run it (the fastest)", "NAME", {"step", "portable", "native"}}; }

Engine chosen_engine(const Arguments& arguments) {
    const auto name = arguments.value("--engine");
    if (name == "step") return Engine::step;
    if (name == "portable") return Engine::portable;
    return name == "native" ? Engine::native : Engine::fastest;
}

Limits given_limits(const Arguments& arguments) {
    Limits limits{.timeout = arguments.seconds("--timeout"), .max_output = arguments.size("--max-output")};
    limits.max_memory = arguments.size("--max-memory").value_or(limits.max_memory);
    limits.max_steps = arguments.number("--max-steps");
    return limits;
}

Limits enforce_limits(const Arguments& arguments) { return enforce(given_limits(arguments), name_in(arguments)); }

Limits enforce_own_limits(const Arguments& arguments) {
    return enforce({.max_memory = std::max(given_limits(arguments).max_memory, Limits{}.max_memory)},
                   name_in(arguments));
}

Request read_file(const std::string& path, const Arguments& arguments, const Limits& limits) {
    Request request{.bytes = {}, .options = load_options(path == "-" ? "<stdin>" : path, arguments, limits)};
    const Result result = attempt(Source(request.options.name), [&] { request.bytes = InputFile(path).read_source(); });
    if (result.error) throw Reported{report(result)};
    return request;
}

Request read_file_or_code(const Arguments& arguments, const Limits& limits) {
    const auto file = arguments.value("FILE");
    const auto code = arguments.value("-e");
    if (file && code) misuse("give a file or -e CODE, not both");
    if (code) return {*code, load_options("<code>", arguments, limits)};
    if (!file) misuse("no program given", "name a file, or give the code with -e CODE and --lang");
    return read_file(*file, arguments, limits);
}

std::unique_ptr<Loaded> load_and_report(Request request) {
    auto loaded = load(std::move(request.bytes), request.options);
    report_loading(loaded->status, loaded->diagnostics);
    return loaded;
}

}  // namespace bitloom::cli
