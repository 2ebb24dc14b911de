#include "languages/booleanfu/exchange/synthesis.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace bitloom::booleanfu {
namespace {

// A circuit that is larger than this has little structure for another order to find.
constexpr std::size_t most_gates_to_retry = 20'000;
constexpr std::size_t most_products = 2'000;

// One literal for each output, and the gates that they take together.
class Selection {
public:
    Selection(const Graph& graph, Meter& meter) : graph_(graph), meter_(meter), outputs_(meter), readers_(meter) {}

    std::size_t gates() const { return gates_; }
    const MeteredVector<Literal>& outputs() const { return outputs_; }

    // Takes all of these, if they are the first on offer or need fewer gates.
    void offer(const MeteredVector<Literal>& outputs) {
        const std::size_t before = outputs_.empty() ? SIZE_MAX : gates_;
        const MeteredVector<Literal> old = outputs_;
        const auto take = [&](const MeteredVector<Literal>& literals) {
            for (std::size_t output = 0; output < literals.size(); ++output) choose(output, literals[output]);
        };
        outputs_.resize(outputs.size());
        take(outputs);
        if (gates_ >= before) take(old);
    }

    // The same for one output. Returns whether it is taken.
    bool offer(std::size_t output, Literal literal) {
        const std::size_t before = gates_;
        const Literal old = outputs_[output];
        choose(output, literal);
        if (gates_ >= before) choose(output, old);
        return gates_ < before;
    }

private:
    void choose(std::size_t output, Literal literal) {
        readers_.resize(graph_.size());
        count(literal, true);
        count(std::exchange(outputs_[output], literal), false);
    }

    // The depth of these graphs is bounded by the square of the number of variables.
    void count(Literal literal, bool more) {
        meter_.spend(4);
        const std::uint32_t node = literal.node();
        if (node < graph_.first_gate() || (more ? readers_[node]++ : --readers_[node]) != 0) return;
        more ? ++gates_ : --gates_;
        count(graph_[node].left, more);
        count(graph_[node].right, more);
    }

    const Graph& graph_;
    Meter& meter_;
    MeteredVector<Literal> outputs_;
    MeteredVector<std::uint32_t> readers_;  // by node
    std::size_t gates_ = 0;
};

}  // namespace

Circuit synthesise(Table table, Meter& meter) {
    Circuit circuit{Graph(table.inputs, meter), MeteredVector<Literal>(meter), std::move(table.names)};
    Selection best(circuit.graph, meter);
    std::vector<MeteredVector<Literal>> candidates;

    // Sifting finds only a local optimum, so it starts from both ends of the table.
    Order start(table.inputs);
    std::iota(start.begin(), start.end(), 0);
    for (int end = 0; end < 2 && best.gates() <= most_gates_to_retry; ++end) {
        std::reverse(start.begin(), start.end());
        const Order order = sifted_order(table, start, meter);
        for (const Pairing pairing : {Pairing::yes, Pairing::no}) {
            if (best.gates() > most_gates_to_retry) break;
            best.offer(candidates.emplace_back(decompose(table, order, pairing, circuit.graph, meter)));
        }
    }
    // Products that cover the zeros make a product of sums.
    for (const bool zeros : {false, true}) {
        MeteredVector<Literal> outputs = best.outputs();
        for (std::size_t output = 0; output < outputs.size(); ++output) {
            const Function& function = table.outputs[output];
            const auto sum = factor(zeros ? ~function : function, std::min(best.gates(), most_products), circuit.graph);
            if (sum) outputs[output] = sum->negated_if(zeros);
        }
        best.offer(candidates.emplace_back(std::move(outputs)));
    }

    for (bool improved = true; std::exchange(improved, false);) {
        for (const MeteredVector<Literal>& candidate : candidates) {
            for (std::size_t output = 0; output < candidate.size(); ++output) {
                improved = best.offer(output, candidate[output]) || improved;
            }
        }
    }
    circuit.outputs = best.outputs();
    return circuit;
}

}  // namespace bitloom::booleanfu
