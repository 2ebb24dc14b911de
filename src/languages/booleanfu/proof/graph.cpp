#include "languages/booleanfu/proof/graph.hpp"

#include <utility>

namespace bitloom::booleanfu {

Graph::Graph(std::uint32_t inputs, Meter& meter) : meter_(&meter), inputs_(inputs), nodes_(meter) {
    add({Gate::Kind::constant});
    while (size_ < first_gate()) add({Gate::Kind::input});
}

Literal Graph::combine(Gate::Kind kind, Literal left, Literal right) {
    meter_->spend(16);
    switch (kind) {
        case Gate::Kind::and_gate: return conjunction(left, right);
        case Gate::Kind::or_gate: return ~conjunction(~left, ~right);
        case Gate::Kind::xor_gate: return difference(left, right);
        default: return ~left;
    }
}

MeteredVector<Literal> Graph::include(const Netlist& netlist) {
    MeteredVector<Literal> wires({never, always}, *meter_);
    wires.reserve(netlist.gates.size());
    for (const Gate& gate : std::span(netlist.gates).subspan(constant_wires)) {
        wires.push_back(gate.is_logic() ? combine(gate.kind, wires[gate.left], wires[gate.right]) : input(gate.left));
    }
    return wires;
}

MeteredVector<std::uint32_t> Graph::readers(const MeteredVector<Literal>& roots) const {
    MeteredVector<std::uint32_t> counts(size_, 0, *meter_);
    for (const Literal root : roots) ++counts[root.node()];
    for (std::uint32_t node = size_; node-- > first_gate(); meter_->spend(2)) {
        if (counts[node] == 0) continue;
        ++counts[nodes_[node].left.node()];
        ++counts[nodes_[node].right.node()];
    }
    return counts;
}

Literal Graph::conjunction(Literal left, Literal right) {
    if (left.code > right.code) std::swap(left, right);
    if (left == never || left == ~right) return never;
    if (left == always || left == right) return right;
    if (const auto found = spelt_out_difference(left, right)) return *found;
    return intern({Gate::Kind::and_gate, left, right});
}

// Negations move to the result, so that the operands of a XOR node have none.
Literal Graph::difference(Literal left, Literal right) {
    const bool negated = left.negated() != right.negated();
    left = Literal::of(left.node());
    right = Literal::of(right.node());
    if (left.code > right.code) std::swap(left, right);
    if (left == right) return never.negated_if(negated);
    return (left == never ? right : intern({Gate::Kind::xor_gate, left, right})).negated_if(negated);
}

// "Not both a and b, and not neither" is a XOR b. The usual ways to build one from AND, OR and NOT all come to this.
std::optional<Literal> Graph::spelt_out_difference(Literal left, Literal right) {
    const Node both = nodes_[left.node()];
    const Node neither{Gate::Kind::and_gate, ~both.left, ~both.right};
    if (!left.negated() || !right.negated() || both.kind != Gate::Kind::and_gate || nodes_[right.node()] != neither) {
        return std::nullopt;
    }
    return difference(both.left, both.right);
}

Literal Graph::intern(Node node) {
    const std::uint64_t hash =
        scrambled(std::uint64_t{node.left.code} << 32U | node.right.code) + static_cast<std::uint64_t>(node.kind);
    const auto matches = [&](std::uint32_t other) { return nodes_[other] == node; };
    if (const auto known = table_.find(hash, matches, *meter_)) return Literal::of(*known);
    table_.add(hash, size_, *meter_);
    add(node);
    return Literal::of(size_ - 1);
}

void Graph::add(Node node) {
    nodes_.grow(size_ + 1);
    nodes_[size_++] = node;
}

}  // namespace bitloom::booleanfu
