// What only a circuit has: gates to draw, a truth table, other forms, and equality with another.

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "languages/booleanfu/batch.hpp"
#include "languages/booleanfu/booleanfu.hpp"
#include "languages/booleanfu/export.hpp"
#include "languages/booleanfu/ports.hpp"
#include "page.hpp"
#include "source/text.hpp"

namespace bitloom::web {
namespace {

using booleanfu::Batch;
using booleanfu::Gate;
using booleanfu::Netlist;
using booleanfu::OutputPort;
using booleanfu::Wire;

const Netlist& circuit_of(const Loaded& loaded) {
    const Netlist* const netlist = booleanfu::netlist_of(*loaded.program);
    if (netlist == nullptr) misuse("this program is no circuit");
    return *netlist;
}

// Every wire's value under the inputs that count up from `first`, the first input being the highest digit.
std::vector<Batch> simulate(const Netlist& netlist, std::uint64_t first) {
    std::vector<Batch> wires{Batch::all(false), Batch::all(true)};
    wires.reserve(netlist.gates.size());
    while (wires.size() < netlist.gates.size()) {
        const Gate& gate = netlist.gates[wires.size()];
        wires.push_back(gate.is_logic() ? apply(gate.kind, wires[gate.left], wires[gate.right])
                                        : Batch::counting(first, netlist.inputs.size() - 1 - gate.left));
    }
    return wires;
}

// The first rows; nothing for a circuit too wide to show.
Json table_rows(const Netlist& netlist) {
    constexpr std::size_t most_columns = 48;
    constexpr std::size_t most_input_digits = 8;
    if (netlist.outputs.empty() || netlist.inputs.size() + netlist.outputs.size() > most_columns) return {};
    const std::vector<Batch> wires = simulate(netlist, 0);
    Json rows = Json::array();
    for (std::size_t row = 0; row < 1U << std::min(netlist.inputs.size(), most_input_digits); ++row) {
        Json& cells = rows.emplace_back(Json::array());
        for (const booleanfu::InputPort& input : netlist.inputs) cells.push_back(wires[input.wire][row] ? "1" : "0");
        for (const OutputPort& output : netlist.outputs) {
            const unsigned value =
                booleanfu::value_of(netlist.bits(output), [&](Wire wire) { return wires[wire][row]; });
            cells.push_back(output.character ? "'" + booleanfu::character_name(value) + "'" : std::to_string(value));
        }
    }
    return rows;
}

// Nothing for a circuit too large to draw.
Json schematic(const Netlist& netlist) {
    constexpr std::size_t most_parts = 400;
    constexpr std::array kinds{"constant", "input", "not", "and", "or", "xor"};
    if (netlist.gates.size() + netlist.printed.size() > most_parts) return {};
    Json gates = Json::array();
    for (const Gate& gate : netlist.gates) {
        gates.push_back({{"kind", kinds.at(static_cast<std::size_t>(gate.kind))},
                         {"left", gate.left},
                         {"right", gate.right},
                         {"name", gate.name == booleanfu::no_name ? "" : printable(netlist.names[gate.name])}});
    }
    Json outputs = Json::array();
    for (const OutputPort& output : netlist.outputs) {
        const auto wires = netlist.bits(output);
        outputs.push_back(std::vector(wires.begin(), wires.end()));
    }
    return {{"gates", std::move(gates)}, {"outputs", std::move(outputs)}};
}

// Seven for each byte that it prints. The wires 0 and 1 carry those constants.
std::vector<Wire> printed_wires(const Netlist& netlist) {
    std::vector<Wire> wires;
    for (const OutputPort& output : netlist.outputs) {
        for (const Wire wire : netlist.bits(output)) wires.push_back(wire);
        if (output.character) continue;
        wires.insert(wires.end(), {0, 0, 0, 1, 1, 0});     // the rest of '0' or '1'
        wires.insert(wires.end(), {0, 1, 0, 1, 0, 0, 0});  // '\n'
    }
    return wires;
}

// The first input, as a number, for which two circuits with equally many inputs print different bytes.
std::optional<std::uint64_t> first_difference(const Netlist& ours, const Netlist& theirs) {
    const std::vector<Wire> our_wires = printed_wires(ours);
    const std::vector<Wire> their_wires = printed_wires(theirs);
    if (our_wires.size() != their_wires.size()) return 0;
    for (std::uint64_t first = 0; first >> ours.inputs.size() == 0; first += Batch::count) {
        const std::vector<Batch> our_bits = simulate(ours, first);
        const std::vector<Batch> their_bits = simulate(theirs, first);
        Batch differ;
        for (std::size_t i = 0; i < our_wires.size(); ++i) {
            differ = differ | (our_bits[our_wires[i]] ^ their_bits[their_wires[i]]);
        }
        if (differ == Batch()) continue;
        std::size_t trial = 0;
        while (!differ[trial]) ++trial;
        return first + trial;
    }
    return std::nullopt;
}

}  // namespace

Message describe_circuit(Message request) {
    const auto loaded = load_runnable(std::move(request));
    const Netlist& netlist = circuit_of(*loaded);
    Meter meter;
    return {{{"inputs", netlist.inputs.size()},
             {"ports", port_names(netlist, printable, meter)},
             {"schematic", schematic(netlist)},
             {"table", table_rows(netlist)}}};
}

Message export_circuit(Message request) {
    const auto write = request.json.at("form") == "dot" ? booleanfu::write_dot : booleanfu::write_verilog;
    const std::string title = request.json.at("title");
    const auto loaded = load_runnable(std::move(request));
    return {.bytes = printed_by(*loaded, [&](Runtime& runtime) { write(circuit_of(*loaded), title, runtime); })};
}

Message compare_circuits(Message request) {
    constexpr std::size_t most_inputs = 24;
    const auto other = load_runnable({request.json, request.json.at("other")});
    const auto loaded = load_runnable(std::move(request));
    const std::size_t inputs = circuit_of(*loaded).inputs.size();
    const std::size_t other_inputs = circuit_of(*other).inputs.size();
    if (inputs != other_inputs) return {{{"verdict", "unlike"}, {"inputs", inputs}, {"otherInputs", other_inputs}}};
    if (inputs > most_inputs) return {{{"verdict", "untried"}, {"inputs", inputs}, {"most", most_inputs}}};
    const auto difference = first_difference(circuit_of(*loaded), circuit_of(*other));
    if (!difference) return {{{"verdict", "equal"}, {"inputs", inputs}}};

    std::string input;
    for (std::size_t digit = inputs; digit-- > 0;) input += (*difference >> digit) % 2 == 0 ? '0' : '1';
    const auto output_of = [&](const Loaded& circuit) {
        return printed_by(
            circuit, [&](Runtime& runtime) { circuit.program->run(runtime, Engine::portable); }, input);
    };
    return {{{"verdict", "different"}, {"input", input}, {"ours", output_of(*loaded)}, {"theirs", output_of(*other)}}};
}

}  // namespace bitloom::web
