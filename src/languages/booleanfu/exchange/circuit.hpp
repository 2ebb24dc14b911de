// A circuit on its way in from another tool:
//
//     AIGER ────────────────────────────┬─► Circuit ─► a program's text
//     CSV ─► truth tables ─► synthesis ─┘

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "languages/booleanfu/proof/graph.hpp"

namespace bitloom::booleanfu {

struct Circuit {
    Graph graph;
    MeteredVector<Literal> outputs;
    std::vector<std::string> names{};  // the inputs' and then the outputs', as the file has them; empty if it has none
};

// A program that reads the inputs and prints the outputs, in order. Throws if it would be too large to load.
std::string program_text(const Circuit& circuit, std::string_view title, Meter& meter);

}  // namespace bitloom::booleanfu
