// How many different functions are left as the variables are decided one by one depends greatly on their order. To
// compare two numbers in the order a2 a1 a0 b2 b1 b0, all of a must be remembered; in the order a2 b2 a1 b1 a0 b0, only
// whether they are equal so far. Those functions are the nodes of a decision diagram, and Rudell's sifting shrinks it:
// each variable in turn is tried on every level, by exchanging neighbours, and stays where the diagram is smallest.

#include <algorithm>
#include <bit>
#include <utility>

#include "languages/booleanfu/exchange/synthesis.hpp"

namespace bitloom::booleanfu {
namespace {

// The cofactors of a function, as literals of the level below. `low` is never negated.
struct Decision {
    Literal low;
    Literal high;

    bool operator==(const Decision&) const = default;
};

// The functions that are left when all the variables above are decided. One that ignores this level's variable has a
// node too, so that no edge passes a level, and an exchange touches only two of them.
struct Level {
    unsigned variable;
    MeteredVector<Decision> nodes;

    std::size_t size() const {
        return std::count_if(nodes.begin(), nodes.end(), [](Decision node) { return node.low != node.high; });
    }
    Decision operator[](Literal literal) const {
        const Decision node = nodes[literal.node()];
        return {node.low.negated_if(literal.negated()), node.high.negated_if(literal.negated())};
    }
};

class LevelBuilder {
public:
    LevelBuilder(unsigned variable, std::size_t most_nodes, Meter& meter)
        : level_{variable, MeteredVector<Decision>(meter)}, slots_(std::bit_ceil(2 * most_nodes), vacant, meter) {
        meter.spend(8 * most_nodes);
    }

    Literal add(Literal low, Literal high) {
        const Decision node{low.negated_if(low.negated()), high.negated_if(low.negated())};
        for (std::uint64_t at = scrambled(std::uint64_t{node.low.code} << 32U | node.high.code);; ++at) {
            std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
            if (slot == vacant) {
                slot = static_cast<std::uint32_t>(level_.nodes.size());
                level_.nodes.push_back(node);
            }
            if (level_.nodes[slot] == node) return Literal::of(slot).negated_if(low.negated());
        }
    }

    Level take() { return std::move(level_); }

private:
    static constexpr std::uint32_t vacant = UINT32_MAX;

    Level level_;
    MeteredVector<std::uint32_t> slots_;
};

class Diagram {
public:
    Diagram(const Table& table, const Order& order, Meter& meter) : meter_(meter) {
        MeteredVector<Literal> edges(meter);
        edges.reserve(table.outputs.size() << table.inputs);
        for (const Function& output : table.outputs) {
            const Function function = reordered(output, order);
            for (std::size_t row = 0; row < function.rows(); ++row) edges.push_back(never.negated_if(function[row]));
        }
        std::size_t below = 1;
        for (const unsigned variable : order) {
            const std::size_t pairs = edges.size() / 2;
            LevelBuilder builder(variable, std::min<std::uint64_t>(pairs, std::uint64_t{2} * below * below), meter);
            for (std::size_t pair = 0; pair < pairs; ++pair, meter.spend(4)) {
                edges[pair] = builder.add(edges[2 * pair], edges[2 * pair + 1]);
            }
            edges.resize(pairs);
            below = levels_.emplace_back(builder.take()).nodes.size();
            size_ += levels_.back().size();
        }
    }

    Order order() const {
        Order order;
        for (const Level& level : levels_) order.push_back(level.variable);
        return order;
    }

    // A large diagram that sifting hardly shrinks is that of a function without structure, so a round must earn the
    // next.
    void sift() {
        for (std::size_t before = SIZE_MAX; size_ < before - before / 64;) {
            before = size_;
            for (const unsigned variable : order()) sift(variable);
        }
    }

private:
    void sift(unsigned variable) {
        std::size_t at = 0;
        while (levels_[at].variable != variable) ++at;
        std::size_t best = at;
        std::size_t least = size_;
        const auto move_to = [&](std::size_t goal, bool searching) {
            while (at != goal && !(searching && size_ > 2 * least)) {
                exchange(at < goal ? at++ : --at);
                if (size_ < least) best = at;
                least = std::min(least, size_);
            }
        };
        const std::size_t start = at;
        move_to(0, true);
        move_to(start, false);
        move_to(levels_.size() - 1, true);
        move_to(best, false);
    }

    // Of this level and the one above. The upper nodes keep their meanings, so nothing higher changes.
    void exchange(std::size_t level) {
        Level& lower = levels_[level];
        Level& upper = levels_[level + 1];
        size_ -= lower.size() + upper.size();
        LevelBuilder builder(std::exchange(upper.variable, lower.variable), 2 * upper.nodes.size(), meter_);
        for (Decision& node : upper.nodes) {
            const Decision low = lower[node.low];
            const Decision high = lower[node.high];
            node = {builder.add(low.low, high.low), builder.add(low.high, high.high)};
        }
        lower = builder.take();
        size_ += lower.size() + upper.size();
    }

    Meter& meter_;
    std::vector<Level> levels_;  // from the bottom
    std::size_t size_ = 0;       // the nodes that decide anything
};

}  // namespace

Function reordered(const Function& function, const Order& order) {
    Function result(function.variables(), function.meter());
    // In Gray code, one variable changes from each row to the next.
    std::size_t from = 0;
    for (std::size_t step = 0; step < function.rows(); ++step, function.meter().spend()) {
        if (step > 0) from ^= std::size_t{1} << order[std::countr_zero(step)];
        if (function[from]) result.set(step ^ step >> 1U);
    }
    return result;
}

Order sifted_order(const Table& table, const Order& start, Meter& meter) {
    Diagram diagram(table, start, meter);
    diagram.sift();
    return diagram.order();
}

}  // namespace bitloom::booleanfu
