#include "languages/booleanfu/proof/miter.hpp"

#include <utility>

namespace bitloom::booleanfu {
namespace {

// Adds a circuit to the graph, and returns the seven bits of every byte that it prints. Comparing bytes rather than
// outputs is what makes an `o` equal to two `U`s that print a digit and a newline.
MeteredVector<Literal> add_circuit(Graph& graph, const Netlist& netlist, Meter& meter) {
    const MeteredVector<Literal> wires = graph.include(netlist);
    MeteredVector<Literal> printed(meter);
    const auto add_constant = [&](unsigned byte, std::size_t from_bit) {
        for (std::size_t bit = from_bit; bit < character_bits; ++bit) {
            printed.push_back(never.negated_if((byte >> bit & 1U) != 0));
        }
    };
    printed.reserve(character_bits * netlist.printed_bytes());
    for (const OutputPort& output : netlist.outputs) {
        meter.spend(16);
        for (const Wire wire : netlist.bits(output)) printed.push_back(wires[wire]);
        if (output.character) continue;
        add_constant('0', 1);
        add_constant('\n', 0);
    }
    return printed;
}

Miter empty_miter(std::size_t inputs, Meter& meter) {
    return {Graph(static_cast<std::uint32_t>(inputs), meter), MeteredVector<Literal>(meter)};
}

}  // namespace

MeteredVector<bool> Miter::live_nodes(Meter& meter) const {
    const MeteredVector<std::uint32_t> readers = graph.readers(differences);
    return {readers.begin(), readers.end(), meter};
}

Miter make_miter(const Netlist& first, const Netlist& second, Meter& meter) {
    Miter miter = empty_miter(first.inputs.size(), meter);
    const auto from_first = add_circuit(miter.graph, first, meter);
    miter.second_from = miter.graph.size();
    const auto from_second = add_circuit(miter.graph, second, meter);
    for (std::size_t bit = 0; bit < from_first.size(); ++bit) {
        const Literal difference = miter.graph.combine(Gate::Kind::xor_gate, from_first[bit], from_second[bit]);
        if (difference != never) miter.differences.push_back(difference);
    }
    return miter;
}

MiterCopier::MiterCopier(const Miter& original, Meter& meter)
    : original_(original),
      meter_(meter),
      copy_(empty_miter(original.graph.inputs(), meter)),
      images_(original.graph.size(), never, meter),
      chosen_(meter) {
    for (std::uint32_t node = 0; node < graph().first_gate(); ++node)
        chosen_.push_back(images_[node] = Literal::of(node));
}

Miter MiterCopier::copy(const std::function<Literal(std::uint32_t, Literal)>& choose) {
    const MeteredVector<bool> live = original_.live_nodes(meter_);
    for (std::uint32_t node = graph().first_gate(); node < original_.graph.size(); ++node) {
        if (node == original_.second_from) copy_.second_from = graph().size();
        if (!live[node]) continue;
        const Node& gate = original_.graph[node];
        const Literal copied = copy_.graph.combine(gate.kind, image(gate.left), image(gate.right));
        if (copied.node() == chosen_.size()) chosen_.push_back(choose(node, copied).negated_if(copied.negated()));
        images_[node] = chosen_[copied.node()].negated_if(copied.negated());
    }
    for (const Literal difference : original_.differences) {
        if (image(difference) != never) copy_.differences.push_back(image(difference));
    }
    return std::move(copy_);
}

Miter without_dead_nodes(const Miter& miter, Meter& meter) {
    return MiterCopier(miter, meter).copy([](std::uint32_t /*node*/, Literal copied) { return copied; });
}

}  // namespace bitloom::booleanfu
