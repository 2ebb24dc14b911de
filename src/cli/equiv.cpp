// `bitloom equiv`. Standard output gets a distinguishing input and nothing else, so that it pipes into `run`.

#include <fmt/core.h>

#include <algorithm>

#include "cli/circuits.hpp"
#include "cli/commands.hpp"
#include "cli/process.hpp"
#include "languages/booleanfu/ports.hpp"
#include "languages/booleanfu/proof/equivalence.hpp"
#include "languages/booleanfu/run.hpp"
#include "languages/booleanfu/syntax.hpp"
#include "source/text.hpp"

namespace bitloom::cli {
namespace {

std::string circuit_title(const LoadedCircuit& circuit) { return printable(circuit.loaded->source.name()); }

// One program's outputs on the distinguishing input.
struct Results {
    const LoadedCircuit& circuit;
    MeteredVector<std::uint8_t> values;

    bool is_character(std::size_t output) const { return circuit.netlist.outputs[output].character; }

    std::string shown(std::size_t output) const {
        if (!is_character(output)) return std::to_string(values[output]);
        const std::string name = booleanfu::character_name(values[output]);
        return name.size() == 1 ? fmt::format("'{}'", name) : name;
    }

    // All of them, unless they are so many that only those near `output` would be read.
    std::string shown_round(std::size_t output) const {
        constexpr std::size_t reach = 256;
        const std::size_t first = output - std::min(output, reach);
        const std::size_t end = std::min(values.size(), output + reach);
        std::string text = first > 0 ? " …" : "";
        for (std::size_t index = first; index < end; ++index) text += " " + shown(index);
        return fmt::format("  {} prints{}{}\n", circuit_title(circuit), text, end < values.size() ? " …" : "");
    }
};

Results results_of(const LoadedCircuit& circuit, const booleanfu::Assignment& input, Meter& meter) {
    Results results{circuit, MeteredVector<std::uint8_t>(meter)};
    booleanfu::evaluate(
        circuit.netlist, [&](std::size_t index) { return input[index]; },
        [&](const booleanfu::OutputPort& /*output*/, std::uint8_t value) { results.values.push_back(value); }, meter);
    return results;
}

// The programs have equally many outputs, and some differ.
std::string explain_difference(const Results& a, const Results& b) {
    std::size_t output = 0;
    while (a.is_character(output) == b.is_character(output) && a.values[output] == b.values[output]) ++output;
    std::string name;
    for (const booleanfu::Netlist* netlist : {&b.circuit.netlist, &a.circuit.netlist}) {
        const booleanfu::NameId own = netlist->outputs[output].name;
        if (own != booleanfu::no_name) name = fmt::format(" [{}]", booleanfu::shortened(netlist->names[own]));
    }
    return fmt::format("the programs differ on this input, first at output {}{}:\n{}{}", output + 1, name,
                       a.shown_round(output), b.shown_round(output));
}

void show_difference(const LoadedCircuit& a, const LoadedCircuit& b, const booleanfu::Assignment& input,
                     Runtime& runtime) {
    for (const bool bit : input) runtime.output.put(bit ? '1' : '0');
    runtime.output.put('\n');
    runtime.output.flush();
    tell(explain_difference(results_of(a, input, runtime.meter), results_of(b, input, runtime.meter)));
}

// Returns whether they are equal.
bool judge_circuits(const LoadedCircuit& a, const LoadedCircuit& b, Runtime& runtime) {
    using Verdict = booleanfu::Comparison::Verdict;
    const auto tell_counts = [&](std::string_view noun, std::size_t in_a, std::size_t in_b) {
        tell(fmt::format("the programs differ: {} has {}, and {} has {}\n", circuit_title(a), counted(in_a, noun),
                         circuit_title(b), counted(in_b, noun)));
    };
    const booleanfu::Comparison comparison = compare(a.netlist, b.netlist, runtime.meter);
    switch (comparison.verdict) {
        case Verdict::equal: tell("the programs print the same for every input\n"); break;
        case Verdict::input_counts_differ:
            tell_counts("input", a.netlist.inputs.size(), b.netlist.inputs.size());
            break;
        case Verdict::output_counts_differ:
            tell_counts("output", a.netlist.outputs.size(), b.netlist.outputs.size());
            break;
        case Verdict::distinguished: show_difference(a, b, comparison.input, runtime); break;
    }
    return comparison.verdict == Verdict::equal;
}

Status compare_files(const Arguments& arguments) {
    const Limits limits = enforce_limits(arguments);
    if (arguments.value("A") == "-" && arguments.value("B") == "-")
        misuse("only one program can come from standard input");
    const LoadedCircuit a = load_circuit(read_file(*arguments.value("A"), arguments, limits));
    const LoadedCircuit b = load_circuit(read_file(*arguments.value("B"), arguments, limits));
    bool equal = false;
    const Status status = report(perform(*a.loaded, {.write = print}, limits, [&](Runtime& runtime) {
        runtime.meter.hold(b.loaded->footprint);
        equal = judge_circuits(a, b, runtime);
    }));
    return status == Status::ok && !equal ? Status::fault : status;
}

}  // namespace

Command equiv_command() {
    return {.name = "bitloom equiv",
            .summary = "Prove two BooleanFu programs equal, or find where they differ.",
            .options = joined({{{.names = "A", .help = "one program", .required = true},
                                {.names = "B", .help = "the other", .required = true}},
                               circuit_options()}),
            .examples =
                "  bitloom equiv --timeout 10 ripple.bfu lookahead.bfu\n"
                "  bitloom equiv right.bfu wrong.bfu | bitloom run wrong.bfu\n",
            .perform = compare_files};
}

}  // namespace bitloom::cli
