// Minato and Morreale's method finds a sum of products in which no product and no literal can be spared. Then the
// literal that most products have is taken out of them, again and again:
//
//     abc + abd + ae + f   =   a(bc + bd + e) + f   =   a(b(c + d) + e) + f

#include <algorithm>
#include <array>
#include <bit>
#include <span>

#include "languages/booleanfu/exchange/synthesis.hpp"

namespace bitloom::booleanfu {
namespace {

// Bit 2v stands for variable v, and bit 2v + 1 for its negation. A table of 32 variables would not fit in a file.
using Product = std::uint64_t;

class Cover {
public:
    Cover(std::size_t most_products, Meter& meter) : products(meter), most_(most_products) {}

    bool overflows() const { return products.size() > most_; }

    // Adds multiples of `prefix` that cover all of `must` and nothing outside `may`. Returns what they cover.
    Function add(const Function& must, const Function& may, Product prefix) {
        if (must.is(false) || overflows()) return must;
        if (may.is(true)) {
            products.push_back(prefix);
            return may;
        }
        const unsigned top = must.variables() - 1;
        const Function must_low = must.cofactor(top, false);
        const Function must_high = must.cofactor(top, true);
        const Function may_low = may.cofactor(top, false);
        const Function may_high = may.cofactor(top, true);
        // Only what the other half forbids needs the variable.
        const Function low = add(must_low & ~may_high, may_low, prefix | Product{2} << 2 * top);
        const Function high = add(must_high & ~may_low, may_high, prefix | Product{1} << 2 * top);
        const Function rest = add((must_low & ~low) | (must_high & ~high), may_low & may_high, prefix);
        return Function::joined(low | rest, high | rest);
    }

    MeteredVector<Product> products;

private:
    std::size_t most_;
};

Literal sum_of(std::span<Product> products, Graph& graph, Meter& meter) {
    if (std::find(products.begin(), products.end(), 0) != products.end()) return always;
    Literal sum = never;
    while (!products.empty()) {
        std::array<std::size_t, 64> counts{};
        for (Product product : products) {
            for (; product != 0; product &= product - 1, meter.spend()) ++counts[std::countr_zero(product)];
        }
        const auto commonest =
            static_cast<std::uint32_t>(std::max_element(counts.begin(), counts.end()) - counts.begin());
        const Product bit = Product{1} << commonest;
        std::stable_partition(products.begin(), products.end(), [&](Product product) { return (product & bit) != 0; });
        const std::span<Product> multiples = products.first(counts[commonest]);
        for (Product& product : multiples) product ^= bit;
        const Literal literal = Graph::input(commonest / 2).negated_if(commonest % 2 != 0);
        sum = graph.combine(Gate::Kind::or_gate, sum,
                            graph.combine(Gate::Kind::and_gate, literal, sum_of(multiples, graph, meter)));
        products = products.subspan(multiples.size());
    }
    return sum;
}

}  // namespace

std::optional<Literal> factor(const Function& function, std::size_t most_products, Graph& graph) {
    Cover cover(most_products, function.meter());
    cover.add(function, function, 0);
    return cover.overflows() ? std::nullopt : std::optional(sum_of(cover.products, graph, function.meter()));
}

}  // namespace bitloom::booleanfu
