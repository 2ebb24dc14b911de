// `bitloom build`.

#include <unistd.h>

#include <utility>

#include "cli/commands.hpp"
#include "cli/payload.hpp"
#include "cli/process.hpp"
#include "cli/program_options.hpp"
#include "cli/save.hpp"

namespace bitloom::cli {

// The file of runner/runner.cpp. The build embeds it.
std::string_view runner_image();

namespace {

Status build_executable(const Arguments& arguments) {
    const std::string path = *arguments.value("--output");
    protect_inputs(arguments.values("FILE"), path);
    if (path == "-" && isatty(STDOUT_FILENO) != 0) misuse("an executable is not for a terminal", "give -o a name");
    Request request = read_file_or_code(arguments, enforce_own_limits(arguments));
    Payload payload{arguments, request.bytes};
    payload.arguments.given["FILE"] = {request.options.name};
    // A program that cannot even be loaded in the memory that it is given would never run.
    request.options.limits.max_memory = given_limits(arguments).max_memory;
    payload.arguments.given["--lang"] = {std::string(load_and_report(std::move(request))->language.name)};
    payload.arguments.given.erase("--output");
    payload.arguments.given.erase("-e");

    const std::string executable = with_payload(runner_image(), payload);
    path == "-" ? print(executable) : save_file(path, executable, FileKind::executable);
    return Status::ok;
}

}  // namespace

Command build_command() {
    return {.name = "bitloom build",
            .summary = "Make one executable of a program, which keeps the options given.",
            .options = joined({source_options(),
                               {{.names = "-o,--output", .help = "the file to make", .value = "OUT", .required = true},
                                engine_option()},
                               lasting_options(),
                               limit_options(),
                               language_options()}),
            .examples =
                "  bitloom build hello.bx -o hello\n"
                "  bitloom build --cell-bits 16 --timeout 2 solution.b -o solution\n",
            .perform = build_executable};
}

}  // namespace bitloom::cli
