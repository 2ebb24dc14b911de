// The readers of circuits. Whatever they accept must become a program that loads without a warning and means the same.

#include <functional>

#include "fuzz/checks.hpp"
#include "languages/booleanfu/batch.hpp"
#include "languages/booleanfu/booleanfu.hpp"
#include "languages/booleanfu/exchange/aiger.hpp"
#include "languages/booleanfu/exchange/synthesis.hpp"
#include "languages/load.hpp"

namespace bitloom::test {
namespace {

using booleanfu::AigerForm;
using booleanfu::Circuit;
using booleanfu::Literal;

// The outputs for 512 inputs: all of them, if there are at most nine variables.
std::vector<booleanfu::Batch> samples_of(const Circuit& circuit) {
    std::vector<booleanfu::Batch> values{booleanfu::Batch::all(false)};
    const auto value = [&](Literal literal) {
        return values[literal.node()] ^ booleanfu::Batch::all(literal.negated());
    };
    for (std::uint32_t node = 1; node < circuit.graph.size(); ++node) {
        const booleanfu::Node& gate = circuit.graph[node];
        values.push_back(node < circuit.graph.first_gate()
                             ? booleanfu::Batch::counting(0, (node - 1) % booleanfu::Batch::index_bits)
                             : booleanfu::apply(gate.kind, value(gate.left), value(gate.right)));
    }
    std::vector<booleanfu::Batch> outputs;
    for (const Literal output : circuit.outputs) outputs.push_back(value(output));
    return outputs;
}

void check_round_trip(const Circuit& circuit, Meter& meter) {
    const auto loaded = load(program_text(circuit, "fuzz", meter), {.language = "booleanfu"}, Lint::yes);
    require(loaded->status == Status::ok && loaded->diagnostics.empty(), "an imported program loads without a warning");
    for (const AigerForm form : {AigerForm::text, AigerForm::binary}) {
        std::string file;
        Runtime runtime({.write = [&](std::string_view bytes) { file += bytes; }}, {});
        write_aiger(*booleanfu::netlist_of(*loaded->program), form, runtime);
        runtime.output.flush();
        const Result result = attempt(Source("", file), [&] {
            const Circuit again = read_aiger(file, form, runtime.meter);
            require(again.graph.inputs() == circuit.graph.inputs(), "exporting keeps the inputs");
            require(samples_of(again) == samples_of(circuit), "exporting gives the circuit that was imported");
        });
        require(!result.error, result.error ? result.error->message.c_str() : "");
    }
}

// Any error will do but an internal one, which is also what a failed requirement becomes.
void check_reading(const Source& source, const std::function<void(Meter&)>& read) {
    Meter meter({.max_memory = 1 << 20});
    const Result result = attempt(source, [&] { read(meter); });
    if (!result.error) return;
    require(result.status != Status::internal_error, result.error->message.c_str());
    require(is_utf8(result.error->format()), "a diagnostic is text");
}

}  // namespace

void check_aiger(std::string_view bytes) {
    const bool binary = starts_as_aiger(bytes, AigerForm::binary);
    const Source source("fuzz", binary ? "" : decode(std::string(bytes)));
    check_reading(source, [&](Meter& meter) {
        check_round_trip(
            binary ? read_aiger(bytes, AigerForm::binary, meter) : read_aiger(source.text(), AigerForm::text, meter),
            meter);
    });
}

void check_csv(std::string_view bytes) {
    const Source source("fuzz", decode(std::string(bytes)));
    for (const auto inputs : {std::optional<std::uint64_t>(), std::optional<std::uint64_t>(bytes.size() % 7)}) {
        check_reading(source, [&](Meter& meter) {
            const booleanfu::Table table = booleanfu::read_table(source, inputs, meter);
            const Circuit circuit = synthesise(table, meter);
            const std::vector<booleanfu::Batch> samples = samples_of(circuit);
            for (std::size_t output = 0; output < samples.size() && table.inputs <= booleanfu::Batch::index_bits;
                 ++output) {
                for (std::size_t row = 0; row < table.outputs[output].rows(); ++row) {
                    require(samples[output][row] == table.outputs[output][row], "the circuit has the table's values");
                }
            }
            check_round_trip(circuit, meter);
        });
    }
}

}  // namespace bitloom::test
