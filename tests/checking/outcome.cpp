#include "checking/outcome.hpp"

#include <fmt/core.h>

namespace bitloom::test {
namespace {

// As `printf %b` reads them.
std::string escaped(std::string_view bytes) {
    std::string text;
    for (const char c : bytes) {
        const bool plain = (c >= ' ' && c <= '~' && c != '\\' && c != '\'');
        text += plain ? std::string(1, c) : fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
    }
    return "'" + text + "'";
}

}  // namespace

std::string text_of(const Trial& trial) {
    std::string flags = "--lang=" + trial.options.language;
    for (const auto& [name, value] : trial.options.options)
        flags += fmt::format(" --{}{}{}", name, value.empty() ? "" : "=", value);
    return fmt::format("program: {}\noptions: {}\ninput: {}\n", trial.source, flags, escaped(trial.input));
}

std::string text_of(const Outcome& outcome) {
    return fmt::format("status {}, output {}, error at \"{}\": {}", static_cast<int>(outcome.status),
                       escaped(outcome.output), outcome.place, outcome.message);
}

Outcome outcome_of(const Result& result) {
    Outcome outcome{result.status, result.output};
    if (result.error) {
        outcome.message = result.error->message;
        if (result.error->line != 0) outcome.place = fmt::format("{}:{}", result.error->line, result.error->column);
    }
    return outcome;
}

Outcome outcome_of(const Trial& trial, const std::function<void(const Loaded&, Runtime&)>& work) {
    const auto loaded = load(trial.source, trial.options);
    std::string output;
    const Streams streams{
        reader_of(trial.input), [&](std::string_view bytes) { output += bytes; },
        [&](Remark kind, std::string_view text) { output += kind == Remark::explanation ? text : ""; }};
    Limits limits = trial.options.limits;
    limits.timeout = limits.timeout.value_or(30);
    Result result = perform(*loaded, streams, limits, [&](Runtime& runtime) { work(*loaded, runtime); });
    result.output = output;
    return outcome_of(result);
}

std::optional<Outcome> plain_outcome(const Trial& trial, std::uint64_t most_steps) {
    bool ended = true;
    const Outcome outcome = outcome_of(trial, [&](const Loaded& loaded, Runtime& runtime) {
        const auto machine = loaded.program->start(runtime);
        for (std::uint64_t step = 0; step < most_steps && !machine->has_ended(); ++step) machine->step();
        ended = machine->has_ended();
    });
    return ended ? std::optional(outcome) : std::nullopt;
}

}  // namespace bitloom::test
