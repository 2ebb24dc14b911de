// Circuits in a normal form, where equal structure means equal number: only AND and XOR nodes, with negation on the
// edges, constants folded away, and no node made twice.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "languages/booleanfu/index_table.hpp"
#include "languages/booleanfu/netlist.hpp"
#include "runtime/memory.hpp"

namespace bitloom::booleanfu {

// A node, or its negation.
struct Literal {
    std::uint32_t code = 0;

    static constexpr Literal of(std::uint32_t node) { return {2 * node}; }
    std::uint32_t node() const { return code / 2; }
    bool negated() const { return code % 2 != 0; }
    Literal negated_if(bool condition) const { return {code ^ (condition ? 1U : 0U)}; }
    Literal operator~() const { return negated_if(true); }
    bool operator==(const Literal&) const = default;
};

constexpr Literal never{0};
constexpr Literal always{1};

struct Node {
    Gate::Kind kind;
    Literal left{};
    Literal right{};

    bool operator==(const Node&) const = default;
};

// Node 0 is `never`, the inputs come next, and every other node follows its operands.
class Graph {
public:
    Graph(std::uint32_t inputs, Meter& meter);

    std::uint32_t inputs() const { return inputs_; }
    static Literal input(std::uint32_t index) { return Literal::of(index + 1); }
    std::uint32_t first_gate() const { return inputs_ + 1; }
    std::uint32_t size() const { return size_; }
    const Node& operator[](std::uint32_t node) const { return nodes_[node]; }

    // The result of a logic gate of any kind.
    Literal combine(Gate::Kind kind, Literal left, Literal right);
    // Adds a circuit of as many inputs, and returns what each of its wires has become.
    MeteredVector<Literal> include(const Netlist& netlist);

    // For each node, how many of the roots, and of the gates that they depend on, read it.
    MeteredVector<std::uint32_t> readers(const MeteredVector<Literal>& roots) const;

private:
    Literal conjunction(Literal left, Literal right);
    Literal difference(Literal left, Literal right);
    std::optional<Literal> spelt_out_difference(Literal left, Literal right);
    Literal intern(Node node);
    void add(Node node);

    Meter* meter_;
    std::uint32_t inputs_;
    GrowingArray<Node> nodes_;
    std::uint32_t size_ = 0;
    IndexTable table_;
};

}  // namespace bitloom::booleanfu
