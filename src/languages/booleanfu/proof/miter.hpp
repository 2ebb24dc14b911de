// Two circuits on the same inputs, with a XOR across each pair of bits that they print. They print the same exactly
// if no input makes any of those true.

#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "languages/booleanfu/proof/graph.hpp"

namespace bitloom::booleanfu {

// A bit for each input.
using Assignment = std::vector<bool>;

struct Miter {
    Graph graph;
    MeteredVector<Literal> differences;  // none of them is `never`
    std::uint32_t second_from = 0;       // the nodes from here on belong to the second circuit alone

    // Which nodes the differences depend on.
    MeteredVector<bool> live_nodes(Meter& meter) const;
};

// The circuits must read equally many bits and print equally many bytes.
Miter make_miter(const Netlist& first, const Netlist& second, Meter& meter);

// Copies a miter node by node, and lets the caller replace each copy by a literal of the same meaning.
class MiterCopier {
public:
    MiterCopier(const Miter& original, Meter& meter);

    const Graph& graph() const { return copy_.graph; }
    // What a literal of the original has become.
    Literal image(Literal literal) const { return images_[literal.node()].negated_if(literal.negated()); }

    // Leaves out dead nodes. For each copy that is new to the graph, `choose` gets the original node and the copy.
    Miter copy(const std::function<Literal(std::uint32_t, Literal)>& choose);

private:
    const Miter& original_;
    Meter& meter_;
    Miter copy_;
    MeteredVector<Literal> images_;  // by node of the original
    MeteredVector<Literal> chosen_;  // by node of the copy
};

Miter without_dead_nodes(const Miter& miter, Meter& meter);

}  // namespace bitloom::booleanfu
