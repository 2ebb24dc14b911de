// `bitloom table`.

#include <fmt/core.h>

#include "cli/circuits.hpp"
#include "cli/commands.hpp"
#include "cli/save.hpp"
#include "languages/booleanfu/truth_table.hpp"
#include "source/text.hpp"

namespace bitloom::cli {
namespace {

constexpr std::size_t most_table_inputs = 24;

[[noreturn]] void refuse_long_table(std::size_t inputs) {
    const std::string rows = inputs < 64 ? with_commas(std::uint64_t{1} << inputs) : fmt::format("2^{}", inputs);
    misuse(fmt::format("a table of {} would have {} rows", counted(inputs, "input"), rows),
           fmt::format("above {} inputs it takes --force", most_table_inputs));
}

Status print_table(const Arguments& arguments) {
    protect_inputs(arguments.values("FILE"), "-");
    return print_from_circuit(arguments, [&](const LoadedCircuit& circuit, Runtime& runtime) {
        using booleanfu::TableFormat;
        const std::size_t inputs = circuit.netlist.inputs.size();
        if (inputs > most_table_inputs && !arguments.has("--force")) refuse_long_table(inputs);
        write_table(circuit.netlist, arguments.has("--csv") ? TableFormat::csv : TableFormat::aligned, runtime);
    });
}

}  // namespace

Command table_command() {
    return {.name = "bitloom table",
            .summary = "Print a BooleanFu program's truth table.",
            .options = joined({source_options(),
                               {{"--csv", "print comma-separated values"},
                                {"--force", fmt::format("allow more than {} inputs", most_table_inputs)}},
                               circuit_options()}),
            .examples =
                "  bitloom table full-adder.bfu\n"
                "  bitloom table --csv adder.bfu > adder.csv\n",
            .perform = print_table};
}

}  // namespace bitloom::cli
