// From truth tables to few gates. No one method suits every function, so each builds every output into one graph, and
// the smallest mixture is kept:
//
//     decomposition, along a good order of the variables     adders, comparators, parity, multiplexers
//     a factored sum of products                             a few rules, each about a few of the inputs

#pragma once

#include <optional>
#include <vector>

#include "languages/booleanfu/exchange/circuit.hpp"
#include "languages/booleanfu/exchange/csv.hpp"

namespace bitloom::booleanfu {

Circuit synthesise(Table table, Meter& meter);

// The variables, from the one to be decided last to the one to be decided first.
using Order = std::vector<unsigned>;

// An order, found by improving on `start`, in which the outputs have few different cofactors.
Order sifted_order(const Table& table, const Order& start, Meter& meter);
// The same function, with order[v] as its variable v.
Function reordered(const Function& function, const Order& order);

// Whether to make one variable of two that count only through one gate. That saves gates within an output, but may hide
// what outputs have in common.
enum class Pairing { no, yes };

// Builds every output.
MeteredVector<Literal> decompose(const Table& table, const Order& order, Pairing pairing, Graph& graph, Meter& meter);

// Builds a function of the graph's inputs, unless it takes more than so many products.
std::optional<Literal> factor(const Function& function, std::size_t most_products, Graph& graph);

}  // namespace bitloom::booleanfu
