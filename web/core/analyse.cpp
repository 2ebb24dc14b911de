// What the page shows without running anything.

#include <algorithm>
#include <utility>

#include "encode.hpp"
#include "languages/booleanfu/booleanfu.hpp"
#include "languages/booleanfu/netlist.hpp"
#include "languages/booleanfu/ports.hpp"
#include "source/text.hpp"

namespace bitloom::web {
namespace {

Json table_row(const booleanfu::Netlist& netlist, std::uint64_t row) {
    using namespace booleanfu;
    Json cells = Json::array();
    std::vector<unsigned> bits{0, 1};
    for (Wire wire = constant_wires; wire < netlist.gates.size(); ++wire) {
        const Gate& gate = netlist.gates[wire];
        const std::uint64_t bit = gate.is_logic() ? apply(gate.kind, bits[gate.left], bits[gate.right])
                                                  : row >> (netlist.inputs.size() - 1 - gate.left);
        bits.push_back(bit % 2);
    }
    for (const InputPort& input : netlist.inputs) cells.push_back(std::to_string(bits[input.wire]));
    for (const OutputPort& output : netlist.outputs) {
        const unsigned value = value_of(netlist.bits(output), [&](Wire wire) { return bits[wire]; });
        cells.push_back(output.character ? "'" + character_name(value) + "'" : std::to_string(value));
    }
    return cells;
}

// The first rows; nothing for a circuit too wide to show.
Json truth_table(const booleanfu::Netlist& netlist, Meter& meter) {
    constexpr std::size_t most_columns = 48;
    constexpr std::size_t most_input_digits = 8;
    const std::size_t inputs = netlist.inputs.size();
    if (netlist.outputs.empty() || inputs + netlist.outputs.size() > most_columns) return {};
    Json rows = Json::array();
    for (std::uint64_t row = 0; row < 1U << std::min(inputs, most_input_digits); ++row) {
        rows.push_back(table_row(netlist, row));
        meter.spend(netlist.gates.size());
    }
    return {{"inputs", inputs}, {"names", port_names(netlist, printable, meter)}, {"rows", std::move(rows)}};
}

}  // namespace

Message list_languages() {
    Json languages = Json::array();
    for (const Language& language : all_languages()) {
        Json options = Json::array();
        for (const LanguageOption& option : language.options) {
            options.push_back(
                {{"name", option.name}, {"help", option.help}, {"choices", option.choices}, {"number", option.number}});
        }
        Json commands = Json::array();
        for (const auto& [command, meaning] : language.commands) {
            commands.push_back({{"command", command}, {"meaning", meaning}});
        }
        languages.push_back({{"name", language.name},
                             {"title", language.title},
                             {"extensions", language.extensions},
                             {"options", std::move(options)},
                             {"commands", std::move(commands)}});
    }
    return {{{"languages", std::move(languages)}}};
}

Message analyse(Message request) {
    const Limits limits = limits_of(request.json);
    const auto loaded = load_request(std::move(request), Lint::yes);
    const Source& source = loaded->source;
    Message reply{{{"language", loaded->language.name},
                   {"diagnostics", Json::array()},
                   {"view", Json::array()},
                   {"table", nullptr}}};
    for (const Diagnostic& found : loaded->diagnostics) reply.json["diagnostics"].push_back(encode(source, found));
    if (loaded->language.tokens != nullptr) reply.bytes = encode(source, loaded->language.tokens(source));
    // A picture that cannot be had is left out.
    perform(*loaded, {}, limits, [&](Runtime& runtime) {
        reply.json["view"] = encode(loaded->program->start(runtime)->describe(view_items));
        if (const auto* const netlist = booleanfu::netlist_of(*loaded->program)) {
            reply.json["table"] = truth_table(*netlist, runtime.meter);
        }
    });
    return reply;
}

}  // namespace bitloom::web
