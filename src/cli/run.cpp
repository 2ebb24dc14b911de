// `bitloom run`.

#include <utility>

#include "cli/commands.hpp"
#include "cli/process.hpp"
#include "cli/program_options.hpp"
#include "cli/streams.hpp"

namespace bitloom::cli {
namespace {

Status dump_program(Request request, Dump what) {
    const Limits limits = request.options.limits;
    const auto loaded = load_and_report(std::move(request));
    return report(
        perform(*loaded, {.write = print}, limits, [&](Runtime& runtime) { loaded->program->dump(runtime, what); }));
}

}  // namespace

Engine chosen_engine(const Arguments& arguments) {
    const auto name = arguments.value("--engine");
    if (name == "step") return Engine::step;
    if (name == "portable") return Engine::portable;
    return name == "native" ? Engine::native : Engine::fastest;
}

Status run_program(const Arguments& arguments) {
    const Limits limits = enforce_limits(arguments);
    Request request = read_file_or_code(arguments, limits);
    if (const auto what = arguments.value("--dump")) {
        return dump_program(std::move(request), what == "ir" ? Dump::ir : Dump::assembly);
    }
    const Program program = Program::load(std::move(request.bytes), request.options);
    report_loading(program.status(), program.diagnostics());
    return report(program.stream(standard_streams(arguments), limits, chosen_engine(arguments)));
}

Command run_command() {
    return {.name = "bitloom run",
            .summary = "Run a program.",
            .options = joined({source_options(),
                               running_options(),
                               {{"--engine", "how to run it (the fastest)", "NAME", {"step", "portable", "native"}},
                                {"--dump", "print the compiled program instead of running it", "FORM", {"ir", "asm"}}},
                               limit_options(),
                               language_options()}),
            .examples =
                "  bitloom run hello.bx\n"
                "  bitloom run --timeout 2 --max-memory 64M --stdin input.txt solution.b\n"
                "  bitloom run --tape-size 30000 --max-steps 1000000 --input 'a b' golf.b\n"
                "  bitloom run --lang boolx -e '^+_+_+_+_+_+^]'\n",
            .perform = run_program};
}

}  // namespace bitloom::cli
