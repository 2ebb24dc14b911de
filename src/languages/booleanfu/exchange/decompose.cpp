// Takes a function apart one variable at a time, and builds no function twice. With f0 and f1 for its cofactors, and
// d = f0 XOR f1, any two of the three give f:
//
//     f  =  x ? f1 : f0  =  f0 XOR (x AND d)  =  f1 XOR (NOT x AND d)
//
// If one of them is a constant, that is a single gate, so such variables go first. For a full adder's sum, d is 1, and
// the sum is a XOR (b XOR c). For its carry, f0 is b AND c, f1 is b OR c, and d is b XOR c, which is built already: the
// carry is (b AND c) XOR (a AND d), and the whole takes five gates.

#include <algorithm>
#include <array>
#include <map>

#include <utility>

#include "languages/booleanfu/exchange/synthesis.hpp"

namespace bitloom::booleanfu {
namespace {

// A function whose variables are these literals of the graph.
struct Goal {
    Function function;
    std::vector<Literal> leaves;

    Goal given(unsigned variable, bool value) const {
        Goal goal{function.cofactor(variable, value), leaves};
        goal.leaves.erase(goal.leaves.begin() + variable);
        return goal;
    }

    void drop_ignored_leaves() {
        for (unsigned variable = function.variables(); variable-- > 0;) {
            if (!function.depends_on(variable)) *this = given(variable, false);
        }
    }
};

class Decomposer {
public:
    Decomposer(Pairing pairing, Graph& graph, Meter& meter)
        : pairing_(pairing), graph_(graph), meter_(meter), built_(meter) {}

    Literal build(Goal goal) {
        goal.drop_ignored_leaves();
        const bool negated = goal.function[0];
        if (goal.leaves.empty()) return never.negated_if(negated);
        Key key = key_of(goal);
        if (const auto known = built_.find(key); known != built_.end()) return known->second.negated_if(negated);
        std::optional<Literal> result = peel(goal);
        if (!result && pairing_ == Pairing::yes) result = pair_up(goal);
        if (!result) result = split(goal);
        built_.emplace(std::move(key), result->negated_if(negated));
        return *result;
    }

private:
    using Key = MeteredVector<std::uint64_t>;

    // The same for a function and its negation.
    Key key_of(const Goal& goal) const {
        meter_.spend(256);
        Key key = goal.function[0] ? (~goal.function).words() : goal.function.words();
        key.reserve(key.size() + goal.leaves.size());
        for (const Literal leaf : goal.leaves) key.push_back(leaf.code);
        return key;
    }

    Literal both(Literal left, Literal right) { return graph_.combine(Gate::Kind::and_gate, left, right); }
    Literal either(Literal left, Literal right) { return graph_.combine(Gate::Kind::or_gate, left, right); }
    Literal differ(Literal left, Literal right) { return graph_.combine(Gate::Kind::xor_gate, left, right); }

    // As one gate, between a variable and a function of the others.
    std::optional<Literal> peel(const Goal& goal) {
        for (unsigned variable = goal.function.variables(); variable-- > 0;) {
            const Literal x = goal.leaves[variable];
            const Function low = goal.function.cofactor(variable, false);
            const Function high = goal.function.cofactor(variable, true);
            if (low.is(false)) return both(x, build(goal.given(variable, true)));
            if (low.is(true)) return either(~x, build(goal.given(variable, true)));
            if (high.is(false)) return both(~x, build(goal.given(variable, false)));
            if (high.is(true)) return either(x, build(goal.given(variable, false)));
            if (high == ~low) return differ(x, build(goal.given(variable, false)));
        }
        return std::nullopt;
    }

    // If x and y count only through one gate, then fixing y leaves the same function, with that gate in place of x.
    std::optional<Literal> pair_up(const Goal& goal) {
        for (unsigned y = 1; y < goal.function.variables(); ++y) {
            const std::array halves{goal.function.cofactor(y, false), goal.function.cofactor(y, true)};
            for (unsigned x = 0; x < y; ++x) {
                const std::array quarters{halves[0].cofactor(x, false), halves[0].cofactor(x, true),
                                          halves[1].cofactor(x, false), halves[1].cofactor(x, true)};
                const auto replace = [&](bool y_value, Literal gate) {
                    Goal smaller = goal.given(y, y_value);
                    smaller.leaves[x] = gate;
                    return build(std::move(smaller));
                };
                if (quarters[0] == quarters[3] && quarters[1] == quarters[2]) {
                    return replace(false, differ(goal.leaves[x], goal.leaves[y]));
                }
                for (unsigned odd = 0; odd < quarters.size(); ++odd) {
                    if (quarters[odd ^ 1U] != quarters[odd ^ 2U] || quarters[odd ^ 1U] != quarters[odd ^ 3U]) continue;
                    const bool x_low = odd % 2 == 0;
                    const bool y_low = odd < 2;
                    const Literal is_odd = both(goal.leaves[x].negated_if(x_low), goal.leaves[y].negated_if(y_low));
                    return replace(!y_low, is_odd.negated_if(x_low));
                }
            }
        }
        return std::nullopt;
    }

    // A guess at the gates that a goal would add.
    unsigned price(Goal goal) const {
        goal.drop_ignored_leaves();
        if (goal.leaves.size() < 2 || built_.contains(key_of(goal))) return 0;
        return goal.function.variables() - 1;
    }

    Literal split(const Goal& goal) {
        const unsigned top = goal.function.variables() - 1;
        const Literal x = goal.leaves[top];
        Goal low = goal.given(top, false);
        Goal high = goal.given(top, true);
        Goal change{low.function ^ high.function, low.leaves};
        const bool rises = (low.function & change.function).is(false);
        const bool falls = (high.function & change.function).is(false);

        const unsigned low_price = price(low);
        const unsigned high_price = price(high);
        if (price(change) < std::max(low_price, high_price)) {
            const bool from_high = high_price < low_price;
            const Literal base = build(std::move(from_high ? high : low));
            return differ(base, both(x.negated_if(from_high), build(std::move(change))));
        }
        const Literal if_low = build(std::move(low));
        const Literal if_high = build(std::move(high));
        const Literal first = rises ? if_low : both(~x, if_low);
        return either(first, falls ? if_high : both(x, if_high));
    }

    Pairing pairing_;
    Graph& graph_;
    Meter& meter_;
    std::map<Key, Literal, std::less<>, Metered<std::pair<const Key, Literal>>> built_;
};

// How many variables a function depends on other than through a last XOR. Each takes several gates, as a rule.
unsigned difficulty(const Function& function) {
    unsigned count = 0;
    for (unsigned variable = 0; variable < function.variables(); ++variable) {
        const Function change = function.cofactor(variable, false) ^ function.cofactor(variable, true);
        count += change.is(false) || change.is(true) ? 0 : 1;
    }
    return count;
}

}  // namespace

MeteredVector<Literal> decompose(const Table& table, const Order& order, Pairing pairing, Graph& graph, Meter& meter) {
    std::vector<Literal> leaves;
    for (const unsigned variable : order) leaves.push_back(Graph::input(variable));
    // Easy outputs come first, so that hard ones can be made of them.
    MeteredVector<std::pair<unsigned, std::size_t>> queue(meter);
    for (const Function& output : table.outputs) queue.emplace_back(difficulty(output), queue.size());
    std::sort(queue.begin(), queue.end());

    Decomposer decomposer(pairing, graph, meter);
    MeteredVector<Literal> outputs(queue.size(), meter);
    for (const auto& [rank, output] : queue) {
        outputs[output] = decomposer.build({reordered(table.outputs[output], order), leaves});
    }
    return outputs;
}

}  // namespace bitloom::booleanfu
