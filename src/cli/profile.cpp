// `bitloom profile`.

#include <unistd.h>

#include "cli/commands.hpp"
#include "cli/process.hpp"
#include "cli/profile_report.hpp"
#include "cli/program_options.hpp"
#include "cli/save.hpp"
#include "cli/streams.hpp"

namespace bitloom::cli {
namespace {

void deliver_profile(const Arguments& arguments, const Source& source, const tools::Profile& profile) {
    constexpr std::size_t screen_rows = 100;
    const auto path = arguments.value("--output");
    const bool colour = (!path || path == "-") && wants_colour(path ? STDOUT_FILENO : STDERR_FILENO);
    const std::string text = arguments.has("--json")
                                 ? profile_as_json(source, profile)
                                 : profile_as_text(source, profile, colour, path ? SIZE_MAX : screen_rows);
    if (!path) return tell(text);
    path == "-" ? print(text) : save_file(*path, text);
}

Status profile_program(const Arguments& arguments) {
    const Limits limits = enforce_limits(arguments);
    const auto out = arguments.value("--output");
    std::vector<std::string> inputs = arguments.values("FILE");
    if (!arguments.has("--input")) inputs.push_back(arguments.value("--stdin").value_or("-"));
    if (out) protect_inputs(inputs, *out);
    const auto loaded = load_and_report(read_file_or_code(arguments, limits));
    Limits run_limits = limits;
    if (!limits.timeout) run_limits.timeout = loaded->language.default_timeout;
    const Streams streams = standard_streams(arguments);

    // The profile is due however the run ends, so the meter alone keeps the time.
    let_finish();
    tools::Profiler profiler(*loaded);
    const Status status = report(perform(*loaded, streams, run_limits, [&](Runtime& runtime) {
        profiler.run(runtime);
        // Such a language's answer does not come from its machine's steps.
        if (!loaded->language.runs_in_steps) loaded->program->run(runtime, Engine::fastest);
    }));
    forget_interruption();
    if (!out && isatty(STDOUT_FILENO) != 0 && isatty(STDERR_FILENO) != 0) tell("\n");
    deliver_profile(arguments, loaded->source, profiler.profile());
    return status;
}

}  // namespace

Command profile_command() {
    return {.name = "bitloom profile",
            .summary = "Run a program, and report where its steps went.",
            .options = joined({source_options(),
                               {{"-o,--output", "write the report to this file, not to standard error", "OUT"},
                                {"--json", "write the report as JSON"}},
                               running_options(),
                               limit_options(),
                               language_options()}),
            .examples =
                "  bitloom profile --input 30 primes.bx\n"
                "  bitloom profile --timeout 5 --json -o profile.json mandelbrot.b\n",
            .perform = profile_program};
}

}  // namespace bitloom::cli
