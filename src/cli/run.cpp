// `bitloom run`.

#include <algorithm>
#include <utility>

#include "cli/commands.hpp"
#include "cli/process.hpp"
#include "cli/program_options.hpp"
#include "cli/streams.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::cli {
namespace {

// In the order of Dump.
std::vector<std::string_view> dump_forms() { return {"tree", "ir", "asm", "hot-tree", "hot-ir", "hot-asm"}; }

Status dump_program(Request request, const Arguments& arguments) {
    const std::vector<std::string_view> forms = dump_forms();
    const auto what = static_cast<Dump>(ranges::find(forms, *arguments.value("--dump")) - forms.begin());
    const Limits limits = request.options.limits;
    if (limits.max_steps && what >= Dump::hot_tree) misuse("--max-steps compiles nothing, so there is nothing to dump");
    const auto loaded = load_and_report(std::move(request));
    return report(perform(*loaded, standard_streams(arguments), limits,
                          [&](Runtime& runtime) { loaded->program->dump(runtime, what, chosen_engine(arguments)); }));
}

}  // namespace

Status run_program(const Arguments& arguments) {
    const Limits limits = enforce_limits(arguments);
    Request request = read_file_or_code(arguments, limits);
    if (arguments.has("--dump")) return dump_program(std::move(request), arguments);
    const Program program = Program::load(std::move(request.bytes), request.options);
    report_loading(program.status(), program.diagnostics());
    return report(program.stream(standard_streams(arguments), limits, chosen_engine(arguments)));
}

Command run_command() {
    return {
        .name = "bitloom run",
        .summary = "Run a program.",
        .options = joined(
            {source_options(),
             running_options(),
             {engine_option(),
              {"--dump", "print the compiled program instead of running it; hot-: run it, and show what is compiled",
               "FORM", dump_forms()}},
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
