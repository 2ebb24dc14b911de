#include "languages/load.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "source/decode.hpp"
#include "source/spelling.hpp"
#include "source/text.hpp"

namespace bitloom {
namespace {

struct Choice {
    Language language;
    Claim claim{};
};

bool contains(const std::vector<std::string_view>& list, std::string_view item) {
    return std::find(list.begin(), list.end(), item) != list.end();
}

std::vector<std::string_view> language_names() {
    std::vector<std::string_view> names;
    for (const Language& language : all_languages()) names.push_back(language.name);
    return names;
}

std::string choice_of_languages() { return fmt::format("choose one with --lang {}", alternatives(language_names())); }

Choice choose_language(const Source& source, std::string_view asked, Meter& meter) {
    if (!asked.empty()) return {language_named(asked)};
    const std::string_view name = source.name();
    const std::string extension = lower_case(name.substr(std::min(name.find_last_of("./"), name.size())));
    for (Language& language : all_languages()) {
        if (contains(language.extensions, extension)) return {std::move(language)};
        if (language.claim != nullptr && language.shared_extension == extension) {
            Claim claim = language.claim(source, meter);
            if (claim.accepted) return {std::move(language), std::move(claim)};
        }
    }
    misuse("cannot tell which language this is", choice_of_languages());
}

const LanguageOption* find_option(const Language& language, std::string_view name) {
    const auto found = std::find_if(language.options.begin(), language.options.end(),
                                    [&](const LanguageOption& option) { return option.name == name; });
    return found == language.options.end() ? nullptr : &*found;
}

void check_option(const Language& language, std::string_view name, std::string_view value) {
    const LanguageOption* const option = find_option(language, name);
    if (option == nullptr) {
        std::vector<std::string_view> owners;
        for (const Language& other : all_languages()) {
            if (find_option(other, name) != nullptr) owners.push_back(other.title);
        }
        misuse(fmt::format("--{} is no option of {}, which this program was taken for", name, language.title),
               owners.empty() ? "" : fmt::format("it is for {}; --lang chooses the language", alternatives(owners)));
    }
    if (option->number) {
        if (!parse_number(value)) misuse(fmt::format("--{} takes a whole number, not `{}`", name, value));
    } else if (option->choices.empty()) {
        if (!value.empty()) misuse(fmt::format("--{} takes no value", name));
    } else if (!contains(option->choices, value)) {
        misuse(fmt::format("--{} takes {}, not `{}`", name, alternatives(option->choices), value));
    }
}

}  // namespace

Source read_source(std::string bytes, const std::string& name, Meter& meter) {
    check_source_size(bytes.size());
    const Pulse pulse = [&] { meter.poll(); };
    meter.hold(bytes.size());
    const std::size_t undecoded = bytes.size();
    const Encoding encoding = encoding_of(bytes, pulse);
    std::string text = decode(std::move(bytes), encoding, pulse);
    if (looks_binary(text)) misuse("this is a binary file, not a program's text");
    meter.resize(undecoded, text.size());
    return Source(name, std::move(text), pulse, encoding);
}

Language language_named(std::string_view name) {
    const std::string wanted = lower_case(name);
    for (Language& language : all_languages()) {
        if (!wanted.empty() && (language.name == wanted || language.short_name == wanted)) return std::move(language);
    }
    std::string hint = suggestion(name, language_names());
    append_hint(hint, choice_of_languages());
    misuse(fmt::format("there is no language `{}`", name), hint);
}

Language language_of(const Source& source, std::string_view asked, Meter& meter) {
    return choose_language(source, asked, meter).language;
}

std::unique_ptr<Loaded> load(std::string bytes, const LoadOptions& options, Lint lint, const LintProgress& progress) {
    auto loaded = std::make_unique<Loaded>();
    loaded->source = Source(options.name);
    const Source& source = loaded->source;
    Meter meter(options.limits);
    Warnings warnings;
    Claim claim;
    Result result = attempt(source, [&] {
        loaded->source = read_source(std::move(bytes), options.name, meter);
        Choice choice = choose_language(source, options.language, meter);
        loaded->language = std::move(choice.language);
        claim = std::move(choice.claim);
        for (const auto& [name, value] : options.options) check_option(loaded->language, name, value);
        std::unique_ptr<ParsedProgram> program;
        try {
            program = loaded->language.parse(source, options.options, warnings, meter);
        } catch (const Error& error) {
            if (error.problem.fix) loaded->fixable.push_back(error.problem);
            throw;
        }
        loaded->footprint = meter.held();
        if (progress) meter.on_tick([&] { progress(source, warnings, meter.seconds_elapsed()); });
        if (lint == Lint::yes) program->lint(warnings, meter);
        loaded->program = std::move(program);
    });

    loaded->status = result.status;
    loaded->diagnostics = warnings.located(source);
    for (const Problem& problem : warnings.problems()) {
        if (problem.fix) loaded->fixable.push_back(problem);
    }
    if (!claim.note.empty()) {
        loaded->diagnostics.insert(loaded->diagnostics.begin(),
                                   locate(source, Severity::note, {std::nullopt, claim.note}));
    }
    if (result.error) {
        if (result.status == Status::fault) append_hint(result.error->hint, claim.error_hint);
        loaded->diagnostics.push_back(std::move(*result.error));
    }
    return loaded;
}

void check_step_limit(const Language& language, const Limits& limits, std::uint64_t steps) {
    if (limits.max_steps != steps || !language.runs_in_steps) return;
    throw Error(Status::limit, {std::nullopt, fmt::format("step limit reached (--max-steps {})", steps)});
}

void run_loaded(const Loaded& loaded, Runtime& runtime, Engine engine) {
    const Limits& limits = runtime.meter.limits();
    if (!limits.max_steps || !loaded.language.runs_in_steps) return loaded.program->run(runtime, engine);
    const auto machine = loaded.program->start(runtime);
    for (std::uint64_t steps = 0; !machine->has_ended(); ++steps) {
        check_step_limit(loaded.language, limits, steps);
        machine->step();
    }
}

Result perform(const Loaded& loaded, const Streams& streams, const Limits& limits,
               const std::function<void(Runtime&)>& work) {
    if (loaded.status != Status::ok) return {loaded.status, loaded.diagnostics.back()};
    std::optional<Runtime> runtime;
    Result result = attempt(loaded.source, [&] {
        runtime.emplace(streams, limits);
        runtime->meter.hold(loaded.footprint);
        work(*runtime);
    });
    if (!runtime) return result;
    Result delivery = attempt(loaded.source, [&] { runtime->output.flush(); });
    return delivery.error ? delivery : result;
}

}  // namespace bitloom
