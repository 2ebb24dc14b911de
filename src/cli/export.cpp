// `bitloom export`.

#include "languages/booleanfu/export.hpp"

#include <filesystem>

#include "cli/circuits.hpp"
#include "cli/commands.hpp"

namespace bitloom::cli {
namespace {

Status export_circuit(const Arguments& arguments) {
    const std::string file = arguments.value("FILE").value_or("-");
    const std::string title = file == "-" ? "circuit" : std::filesystem::path(file).stem().string();
    const auto write = arguments.value("--to") == "dot" ? booleanfu::write_dot : booleanfu::write_verilog;
    return print_from_circuit(
        arguments, [&](const LoadedCircuit& circuit, Runtime& runtime) { write(circuit.netlist, title, runtime); });
}

}  // namespace

Command export_command() {
    const Option form{"--to", "a synthesisable module, or a Graphviz drawing", "FORM", {"verilog", "dot"}, true};
    return {.name = "bitloom export",
            .summary = "Print a BooleanFu program as Verilog or as a drawing.",
            .options = joined({source_options(), {form}, circuit_options()}),
            .examples =
                "  bitloom export adder.bfu --to verilog > adder.v\n"
                "  bitloom export adder.bfu --to dot | dot -Tsvg > adder.svg\n",
            .perform = export_circuit};
}

}  // namespace bitloom::cli
