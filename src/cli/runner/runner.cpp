// The start of every executable that `bitloom build` makes: `bitloom run`, with its arguments and its source taken from
// the end of its own file.

#include <fmt/core.h>
#include <unistd.h>

#include <utility>

#if __has_include(<sys/auxv.h>)
#include <sys/auxv.h>
#endif

#include "cli/payload.hpp"
#include "cli/process.hpp"
#include "cli/program_options.hpp"
#include "cli/streams.hpp"
#include "source/text.hpp"

namespace bitloom::cli {

// The licences of all that is linked in. The build embeds them.
std::string_view notices();

namespace {

// A judge's sandbox may have no /proc.
std::string own_file(const std::string& called) {
    if (access("/proc/self/exe", R_OK) == 0) return "/proc/self/exe";
#ifdef AT_EXECFN
    if (const auto path = getauxval(AT_EXECFN)) return reinterpret_cast<const char*>(path);
#endif
    return called;
}

Status run(Payload payload) {
    const Arguments& arguments = payload.arguments;
    const Limits limits = enforce_limits(arguments);
    const Program program =
        Program::load(std::move(payload.source), load_options(*arguments.value("FILE"), arguments, limits));
    // Warnings are for the author, who has seen them.
    if (program.status() != Status::ok) return report(Result{program.status(), program.diagnostics().back()});
    return report(program.stream(standard_streams(arguments), limits, chosen_engine(arguments)));
}

std::string help(const std::string& called, const Arguments& arguments) {
    return fmt::format(
        "Runs {}, a {} program, on standard input and output.\n\n"
        "Usage: {}\n\n"
        "  --licences  show the licences of the runtime in this file, Bitloom {}\n"
        "  -h, --help  show this help\n",
        printable(*arguments.value("FILE")), language_named(*arguments.value("--lang")).title, printable(called),
        version());
}

// None of the languages can see a command line, so no argument is taken away from the program.
Status start(const std::string& called, const std::vector<std::string>& words) {
    if (words.empty()) return run(payload_of(own_file(called)));
    if (words[0] == "--licences" || words[0] == "--licenses") {
        print(notices());
    } else if (words[0] == "--help" || words[0] == "-h") {
        print(help(called, payload_of(own_file(called)).arguments));
    } else {
        misuse(fmt::format("this program takes no arguments, but is given `{}`", words[0]),
               "it reads standard input, and its options were fixed when it was built");
    }
    return Status::ok;
}

}  // namespace
}  // namespace bitloom::cli

int main(int argc, char** argv) {
    using namespace bitloom::cli;
    const std::string called = argc > 0 ? argv[0] : "";
    return run_process(called, [&] { return start(called, {argv + std::min(argc, 1), argv + argc}); });
}
