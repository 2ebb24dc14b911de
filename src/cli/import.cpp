// `bitloom import`.

#include <filesystem>
#include <utility>

#include "cli/commands.hpp"
#include "cli/process.hpp"
#include "cli/program_options.hpp"
#include "cli/save.hpp"
#include "languages/booleanfu/exchange/aiger.hpp"
#include "languages/booleanfu/exchange/synthesis.hpp"

namespace bitloom::cli {
namespace {

using booleanfu::AigerForm;

// The contents decide between the formats, and the name only which error a damaged file gets. A file of text is
// decoded into `source`, to which errors refer.
booleanfu::Circuit read_circuit(std::string bytes, Source& source, std::optional<std::uint64_t> inputs, Meter& meter) {
    const auto read_aiger = [&](std::string_view contents, AigerForm form) {
        if (inputs) misuse("--inputs is for truth tables, and this is AIGER");
        return booleanfu::read_aiger(contents, form, meter);
    };
    const std::string extension = lower_case(std::filesystem::path(source.name()).extension().string());
    if (starts_as_aiger(bytes, AigerForm::binary) || (extension == ".aig" && looks_binary(decode(bytes)))) {
        meter.hold(bytes.size());
        return read_aiger(bytes, AigerForm::binary);
    }
    if (extension == ".v" || extension == ".sv") {
        misuse("Verilog must be made into AIGER first",
               "yosys -p 'synth -flatten -auto-top; aigmap; write_aiger -symbols OUT.aig' FILE.v");
    }
    if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        misuse("this is a workbook or an archive, not a truth table's text", "save the sheet as CSV");
    }
    if (looks_binary(decode(bytes.substr(0, 1 << 16)))) misuse("this binary file is neither AIGER nor CSV");
    source = read_source(std::move(bytes), source.name(), meter);
    if (starts_as_aiger(source.text(), AigerForm::text) || extension == ".aag" || extension == ".aig") {
        return read_aiger(source.text(), AigerForm::text);
    }
    return synthesise(booleanfu::read_table(source, inputs, meter), meter);
}

Status import_circuit(const Arguments& arguments) {
    const std::optional<std::uint64_t> inputs = arguments.number("--inputs");
    const std::string path = arguments.value("--output").value_or("-");
    protect_inputs(arguments.values("FILE"), path);
    const Limits limits = enforce_limits(arguments);
    Request request = read_file(*arguments.value("FILE"), arguments, limits);
    Source source(request.options.name);
    const Result result = attempt(source, [&] {
        Runtime runtime({.write = print}, limits);
        const std::string text = program_text(read_circuit(std::move(request.bytes), source, inputs, runtime.meter),
                                              std::filesystem::path(source.name()).filename().string(), runtime.meter);
        save_or_print(path, text, runtime);
    });
    return report(result);
}

}  // namespace

Command import_command() {
    const Option file{.names = "FILE",
                      .help = "AIGER, text or binary, or a truth table in CSV; - reads standard input",
                      .required = true};
    return {.name = "bitloom import",
            .summary = "Print a BooleanFu program for an AIGER circuit or a truth table.",
            .options = joined({{file,
                                {"--inputs", "how many of a table's columns are inputs (n, if it has 2^n rows)", "N"},
                                {"-o,--output", "write this file instead", "OUT"}},
                               limit_options()}),
            .examples =
                "  bitloom import alu.aig > alu.bfu\n"
                "  bitloom import --inputs 4 segments.csv -o segments.bfu\n",
            .perform = import_circuit};
}

}  // namespace bitloom::cli
