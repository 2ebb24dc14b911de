#include "languages/booleanfu/proof/simulation.hpp"

#include <algorithm>

namespace bitloom::booleanfu {
namespace {

// Highest digit first.
MeteredVector<std::uint32_t> live_inputs(const Miter& miter, Meter& meter) {
    const MeteredVector<bool> live = miter.live_nodes(meter);
    MeteredVector<std::uint32_t> inputs(meter);
    for (std::uint32_t input = 0; input < miter.graph.inputs(); ++input) {
        if (live[Graph::input(input).node()]) inputs.push_back(input);
    }
    return inputs;
}

}  // namespace

Simulation::Simulation(const Miter& miter, Meter& meter) : miter_(miter), meter_(meter), values_(meter) {
    values_.grow(miter.graph.size());
}

std::optional<Assignment> Simulation::run(const std::function<Batch(std::uint32_t)>& batch_for) {
    const Graph& graph = miter_.graph;
    for (std::uint32_t input = 0; input < graph.inputs(); ++input, meter_.spend(8)) {
        values_[Graph::input(input).node()] = batch_for(input);
    }
    for (std::uint32_t node = graph.first_gate(); node < graph.size(); ++node, meter_.spend(8)) {
        values_[node] = apply(graph[node].kind, (*this)[graph[node].left], (*this)[graph[node].right]);
    }
    Batch differing;
    for (const Literal difference : miter_.differences) differing = differing | (*this)[difference];
    if (differing == Batch{}) return std::nullopt;
    std::size_t trial = 0;
    while (!differing[trial]) ++trial;
    return inputs_in(trial);
}

Assignment Simulation::inputs_in(std::size_t trial) const {
    Assignment bits;
    for (std::uint32_t input = 0; input < miter_.graph.inputs(); ++input) {
        bits.push_back(values_[Graph::input(input).node()][trial]);
    }
    return bits;
}

bool can_enumerate(const Miter& miter, std::uint64_t budget, Meter& meter) {
    const std::size_t doublings = std::max(live_inputs(miter, meter).size(), Batch::index_bits) - Batch::index_bits;
    return doublings < 64 && miter.graph.size() <= budget >> doublings;
}

std::optional<Assignment> enumerate(const Miter& miter, Meter& meter) {
    constexpr std::uint8_t always_zero = 64;
    MeteredVector<std::uint8_t> digits(miter.graph.inputs(), always_zero, meter);
    const MeteredVector<std::uint32_t> inputs = live_inputs(miter, meter);
    auto digit = static_cast<std::uint8_t>(inputs.size());
    for (const std::uint32_t input : inputs) digits[input] = --digit;

    Simulation simulation(miter, meter);
    for (std::uint64_t first = 0; first >> inputs.size() == 0; first += Batch::count) {
        const auto count_on = [&](std::uint32_t input) { return Batch::counting(first, digits[input]); };
        if (auto found = simulation.run(count_on)) return found;
    }
    return std::nullopt;
}

}  // namespace bitloom::booleanfu
