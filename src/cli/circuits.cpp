#include "cli/circuits.hpp"

#include <fmt/core.h>

#include <utility>

#include "cli/process.hpp"
#include "languages/booleanfu/booleanfu.hpp"

namespace bitloom::cli {

std::vector<Option> circuit_options() {
    return joined({limit_options(), {{"--lang", "booleanfu, for a program that is not in a .bfu file", "NAME"}}});
}

LoadedCircuit load_circuit(Request request) {
    auto loaded = load(std::move(request.bytes), request.options);
    const Language& language = loaded->language;
    if (!language.name.empty() && language.name != booleanfu::language().name) {
        report(locate(
            loaded->source, Severity::error,
            {std::nullopt, fmt::format("only BooleanFu programs are circuits; this was taken for {}", language.title),
             "--lang booleanfu chooses the language"}));
        throw Reported{Status::usage};
    }
    report_loading(loaded->status, loaded->diagnostics);
    const booleanfu::Netlist& netlist = *booleanfu::netlist_of(*loaded->program);
    return {std::move(loaded), netlist};
}

Status print_from_circuit(const Arguments& arguments, const std::function<void(const LoadedCircuit&, Runtime&)>& work) {
    const Limits limits = enforce_limits(arguments);
    const LoadedCircuit circuit = load_circuit(read_file_or_code(arguments, limits));
    return report(
        perform(*circuit.loaded, {.write = print}, limits, [&](Runtime& runtime) { work(circuit, runtime); }));
}

}  // namespace bitloom::cli
