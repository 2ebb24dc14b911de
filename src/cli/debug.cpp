// `bitloom debug`.

#include "cli/commands.hpp"
#include "cli/debug/session.hpp"
#include "cli/program_options.hpp"

namespace bitloom::cli {
namespace {

Status debug_program(const Arguments& arguments) {
    const Limits limits = enforce_limits(arguments);
    return debug_session(*load_and_report(read_file_or_code(arguments, limits)), arguments, limits, Manner::gdb);
}

}  // namespace

Command debug_command() {
    std::vector<Option> sources = source_options();
    sources.front().help = "the program";
    return {.name = "bitloom debug",
            .summary = "Step through a program, forwards and backwards.",
            .options = joined({sources, running_options(), limit_options(), language_options()}),
            .examples =
                "  bitloom debug hello.bx      (then `help` lists the commands)\n"
                "  printf 'break 7\\ncontinue\\nback 3\\n' | bitloom debug --stdin input.txt sum.b\n",
            .perform = debug_program};
}

}  // namespace bitloom::cli
