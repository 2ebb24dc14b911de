#include <fmt/core.h>

#include <algorithm>

#include "languages/booleanfu/exchange/aiger.hpp"
#include "languages/booleanfu/ports.hpp"
#include "source/text.hpp"

namespace bitloom::booleanfu {
namespace {

// On one line, and with the brackets of a bus again where importing has made `a<3>` of `a[3]`.
std::string symbol(std::string_view name) {
    std::string text = printable(name);
    for (std::size_t open = 0; (open = text.find('<', open)) != std::string::npos; ++open) {
        const std::size_t close = text.find_first_not_of("0123456789", open + 1);
        if (close == open + 1 || close == std::string::npos || text[close] != '>') continue;
        text[open] = '[';
        text[close] = ']';
    }
    return text;
}

// A graph's literals are numbered as AIGER's are, so only its XOR nodes and its dead ones are in the way.
class AndGates {
public:
    AndGates(const Graph& graph, const MeteredVector<Literal>& roots, Meter& meter)
        : first_(graph.first_gate()), images_(meter), gates_(meter) {
        const MeteredVector<std::uint32_t> readers = graph.readers(roots);
        for (std::uint32_t node = 0; node < graph.size(); ++node, meter.spend(4)) {
            images_.push_back(node < first_ || readers[node] == 0 ? Literal::of(node) : add(graph[node]));
        }
    }

    Literal image(Literal literal) const { return images_[literal.node()].negated_if(literal.negated()); }
    // The higher operand is on the left.
    const MeteredVector<Node>& gates() const { return gates_; }

private:
    Literal add(const Node& node) {
        const Literal left = image(node.left);
        const Literal right = image(node.right);
        const Literal both = add(left, right);
        return node.kind == Gate::Kind::and_gate ? both : add(~both, ~add(~left, ~right));
    }

    Literal add(Literal left, Literal right) {
        gates_.push_back({Gate::Kind::and_gate, {std::max(left.code, right.code)}, {std::min(left.code, right.code)}});
        return Literal::of(first_ + static_cast<std::uint32_t>(gates_.size()) - 1);
    }

    std::uint32_t first_;
    MeteredVector<Literal> images_;  // by node
    MeteredVector<Node> gates_;
};

void write_packed(std::uint32_t number, Output& output) {
    for (; number >= 0x80; number >>= 7U) output.put(static_cast<std::uint8_t>(number | 0x80U));
    output.put(static_cast<std::uint8_t>(number));
}

void write_symbols(const Netlist& netlist, Runtime& runtime) {
    const std::vector<std::string> names = port_names(netlist, symbol, runtime.meter);
    auto name = names.begin();
    for (std::size_t input = 0; input < netlist.inputs.size(); ++input) {
        runtime.output.write(fmt::format("i{} {}\n", input, *name++));
    }
    for (const OutputPort& port : netlist.outputs) {
        for (std::size_t bit = 0; bit < netlist.bits(port).size(); ++bit) {
            runtime.output.write(
                fmt::format("o{} {}{}\n", port.first + bit, *name, port.character ? fmt::format("[{}]", bit) : ""));
        }
        ++name;
    }
}

}  // namespace

void write_aiger(const Netlist& netlist, AigerForm form, Runtime& runtime) {
    Graph graph(static_cast<std::uint32_t>(netlist.inputs.size()), runtime.meter);
    const MeteredVector<Literal> wires = graph.include(netlist);
    MeteredVector<Literal> printed(runtime.meter);
    for (const Wire wire : netlist.printed) printed.push_back(wires[wire]);
    const AndGates ands(graph, printed, runtime.meter);

    const bool text = form == AigerForm::text;
    Output& output = runtime.output;
    output.write(fmt::format("{} {} {} 0 {} {}\n", text ? "aag" : "aig", graph.inputs() + ands.gates().size(),
                             graph.inputs(), printed.size(), ands.gates().size()));
    for (std::uint32_t input = 0; text && input < graph.inputs(); ++input) {
        output.write(fmt::format("{}\n", Graph::input(input).code));
    }
    for (const Literal literal : printed) output.write(fmt::format("{}\n", ands.image(literal).code));
    std::uint32_t node = graph.first_gate();
    for (const Node& gate : ands.gates()) {
        runtime.meter.spend(16);
        const Literal result = Literal::of(node++);
        if (text) {
            output.write(fmt::format("{} {} {}\n", result.code, gate.left.code, gate.right.code));
        } else {
            write_packed(result.code - gate.left.code, output);
            write_packed(gate.left.code - gate.right.code, output);
        }
    }
    write_symbols(netlist, runtime);
}

}  // namespace bitloom::booleanfu
