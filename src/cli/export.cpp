// `bitloom export`.

#include "languages/booleanfu/export.hpp"

#include <unistd.h>

#include <filesystem>

#include "cli/circuits.hpp"
#include "cli/commands.hpp"
#include "cli/save.hpp"
#include "languages/booleanfu/exchange/aiger.hpp"

namespace bitloom::cli {
namespace {

Status export_circuit(const Arguments& arguments) {
    const std::string file = arguments.value("FILE").value_or("-");
    const std::string title = file == "-" ? "circuit" : std::filesystem::path(file).stem().string();
    const std::string form = *arguments.value("--to");
    return print_from_circuit(arguments, [&](const LoadedCircuit& circuit, Runtime& runtime) {
        using booleanfu::AigerForm;
        if (form == "verilog") return write_verilog(circuit.netlist, title, runtime);
        if (form == "dot") return write_dot(circuit.netlist, title, runtime);
        // A terminal would act on the binary form's bytes.
        const bool text = form == "aag" || isatty(STDOUT_FILENO) != 0;
        write_aiger(circuit.netlist, text ? AigerForm::text : AigerForm::binary, runtime);
    });
}

Status export_program(const Arguments& arguments) {
    protect_inputs(arguments.values("FILE"), "-");
    if (arguments.value("--to") == "c") return export_c(arguments);
    for (const Option& option : lasting_options()) {
        if (arguments.has(option.key())) misuse(option.key() + " is only for --to c");
    }
    return export_circuit(arguments);
}

}  // namespace

Command export_command() {
    const Option form{"--to",
                      "C99, a synthesisable module, a Graphviz drawing, or AIGER in binary or as text",
                      "FORM",
                      {"c", "verilog", "dot", "aiger", "aag"},
                      true};
    return {.name = "bitloom export",
            .summary = "Print a program as C, or a circuit as Verilog, AIGER or a drawing.",
            .options = joined({source_options(), {form}, lasting_options(), limit_options(), language_options()}),
            .examples =
                "  bitloom export solution.b --to c --cell-bits 16 > solution.c\n"
                "  bitloom export adder.bfu --to verilog > adder.v\n"
                "  bitloom export adder.bfu --to dot | dot -Tsvg > adder.svg\n"
                "  bitloom export adder.bfu --to aiger > adder.aig\n",
            .perform = export_program};
}

}  // namespace bitloom::cli
