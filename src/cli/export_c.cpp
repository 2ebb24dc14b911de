// `bitloom export --to c`.

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/process.hpp"
#include "cli/program_options.hpp"
#include "cli/streams.hpp"
#include "languages/bologna/bologna.hpp"
#include "languages/bologna/c/export.hpp"

namespace bitloom::cli {
namespace {

// What --input gives, as a run would read it.
std::optional<std::string> given_text(const Arguments& arguments) {
    if (!arguments.has("--input")) return std::nullopt;
    Runtime runtime({given_input(arguments)}, {});
    std::string text;
    while (runtime.input.peek() != Input::end_of_input) text += static_cast<char>(runtime.input.get());
    return text;
}

}  // namespace

// As with `build`, the limits are the program's own.
Status export_c(const Arguments& arguments) {
    const Limits own = enforce_own_limits(arguments);
    const auto loaded = load_and_report(read_file_or_code(arguments, own));
    return report(perform(*loaded, {.write = print}, own, [&](Runtime& runtime) {
        const bologna::Code* const code = bologna::code_of(*loaded->program);
        if (code == nullptr) {
            misuse(fmt::format("only brainfuck and Bologna become C; this was taken for {}", loaded->language.title),
                   "`bitloom build FILE -o OUT` makes an executable of a program in any language");
        }
        const bologna::c::Settings settings{given_limits(arguments), given_text(arguments), arguments.has("--crlf")};
        runtime.output.write(bologna::c::exported(*code, settings, runtime.meter));
    }));
}

}  // namespace bitloom::cli
