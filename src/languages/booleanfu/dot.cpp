// Nodes are called by number, so that the program's names appear only in labels.

#include <fmt/core.h>

#include <algorithm>

#include "languages/booleanfu/export.hpp"
#include "languages/booleanfu/ports.hpp"
#include "languages/booleanfu/syntax.hpp"

namespace bitloom::booleanfu {
namespace {

constexpr std::string_view drawing_style = R"(    rankdir=LR;
    ranksep=0.6;
    nodesep=0.3;
    node [fontname=Helvetica, fontsize=12, style=filled, width=0.5, height=0.4];
    edge [arrowsize=0.6, color="#444444", tailport=e];
)";

std::string label_text(std::string_view name) { return shortened(name, 60); }

// Graphviz reads both backslash escapes and HTML entities in a label.
std::string dot_string(std::string_view text) {
    std::string quoted = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') quoted += '\\';
        quoted += c;
        if (c == '&') quoted += "amp;";
    }
    return quoted + '"';
}

struct GateLook {
    std::string_view word;
    std::string_view colour;
};

GateLook look_of(Gate::Kind kind) {
    switch (kind) {
        case Gate::Kind::and_gate: return {"AND", "#ffe9b3"};
        case Gate::Kind::or_gate: return {"OR", "#ffd3c2"};
        case Gate::Kind::xor_gate: return {"XOR", "#e3d5f5"};
        default: return {"NOT", "#e8e8e8"};
    }
}

class DotWriter {
public:
    DotWriter(const Netlist& netlist, Runtime& runtime)
        : netlist_(netlist), output_(runtime.output), ports_(port_names(netlist, label_text, runtime.meter)) {}

    void write(std::string_view title) {
        output_.write(fmt::format("digraph {} {{\n{}", dot_string(label_text(title)), drawing_style));
        draw_inputs();
        draw_outputs();
        for (Wire wire = 0; wire < netlist_.gates.size(); ++wire) {
            if (netlist_.gates[wire].is_logic()) draw_gate(wire);
        }
        for (std::size_t output = 0; output < netlist_.outputs.size(); ++output) connect_output(output);
        output_.write("}\n");
    }

private:
    void open_column(std::string_view rank, std::string_view colour) {
        output_.write(
            fmt::format("    {{\n        rank={};\n        node [shape=cds, fillcolor=\"{}\"];\n", rank, colour));
    }

    void draw_inputs() {
        open_column("source", "#cfe5ff");
        for (std::size_t input = 0; input < netlist_.inputs.size(); ++input) {
            output_.write(
                fmt::format("        w{} [label={}];\n", netlist_.inputs[input].wire, dot_string(ports_[input])));
        }
        output_.write("    }\n");
    }

    void draw_outputs() {
        open_column("sink", "#cdeccd");
        for (std::size_t index = 0; index < netlist_.outputs.size(); ++index) {
            output_.write(fmt::format("        out{} [{}];\n", index + 1, output_look(index)));
        }
        output_.write("    }\n");
    }

    std::string output_look(std::size_t index) const {
        const OutputPort& output = netlist_.outputs[index];
        const std::string& name = ports_[netlist_.inputs.size() + index];
        if (!output.character) return "label=" + dot_string(name);
        const std::span<const Wire> wires = netlist_.bits(output);
        if (*std::max_element(wires.begin(), wires.end()) >= constant_wires) return character_socket(name, wires);
        return "label=" +
               dot_string(name + " = " + character_name(value_of(wires, [](Wire constant) { return constant; })));
    }

    // A pin for each bit that varies. The name is never the program's own, so it needs no escaping.
    static std::string character_socket(const std::string& name, std::span<const Wire> wires) {
        std::string pins;
        for (std::size_t place = wires.size(); place-- > 0;) {
            pins += fmt::format("|<b{0}>bit {0}", place);
            if (wires[place] < constant_wires) pins += fmt::format(" = {}", wires[place]);
            pins += "\\l";
        }
        return fmt::format("shape=record, label=\"{}{}\"", name, pins);
    }

    void draw_gate(Wire wire) {
        const Gate& gate = netlist_.gates[wire];
        const GateLook look = look_of(gate.kind);
        std::string label = dot_string(gate.name == no_name ? "" : label_text(netlist_.names[gate.name]));
        label.insert(1, fmt::format("{}{}", look.word, gate.name == no_name ? "" : "\\n"));
        const std::string node = fmt::format("w{}", wire);
        output_.write(fmt::format("    {} [label={}, shape=box, style=\"filled,rounded\", fillcolor=\"{}\"];\n", node,
                                  label, look.colour));
        connect(gate.left, node);
        if (gate.kind != Gate::Kind::not_gate) connect(gate.right, node);
    }

    void connect_output(std::size_t index) {
        const std::span<const Wire> wires = netlist_.bits(netlist_.outputs[index]);
        if (wires.size() == 1) return connect(wires.front(), fmt::format("out{}:w", index + 1));
        for (std::size_t place = 0; place < wires.size(); ++place) {
            if (wires[place] >= constant_wires) connect(wires[place], fmt::format("out{}:b{}:w", index + 1, place));
        }
    }

    // A constant is drawn beside each use, which saves wires across the whole drawing.
    void connect(Wire from, std::string_view to) {
        if (from >= constant_wires) return output_.write(fmt::format("    w{} -> {};\n", from, to));
        output_.write(fmt::format("    c{0} [label={1}, shape=plain, style=solid];\n    c{0} -> {2};\n",
                                  ++constants_drawn_, from, to));
    }

    const Netlist& netlist_;
    Output& output_;
    std::vector<std::string> ports_;
    std::size_t constants_drawn_ = 0;
};

}  // namespace

void write_dot(const Netlist& netlist, std::string_view title, Runtime& runtime) {
    DotWriter(netlist, runtime).write(title);
}

}  // namespace bitloom::booleanfu
