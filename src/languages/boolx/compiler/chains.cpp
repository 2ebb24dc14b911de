#include "languages/boolx/compiler/chains.hpp"

#include <fmt/core.h>

#include <bit>

#include "runtime/ranges.hpp"

namespace bitloom::boolx {
namespace {

using ir::Value;

// A descending chain's last ending lies below position 0.
int number_of(const Chain& chain, const Chain::Ending& ending) { return ending.position + (chain.descends ? 1 : 0); }

// Some property of the ending: a constant, the ending's number plus a constant, or looked up.
Value column(const ChainEnd& end, ir::Builder& builder, const auto& property) {
    const Chain& chain = *end.chain;
    const auto value_of = [&](const Chain::Ending& ending) { return static_cast<std::uint64_t>(property(ending)); };
    for (const std::uint64_t slope : {0, 1}) {
        const auto intercept = [&](const Chain::Ending& ending) {
            return value_of(ending) - slope * number_of(chain, ending);
        };
        const std::uint64_t first = intercept(chain.endings[0]);
        if (ranges::all_of(chain.endings, [&](const Chain::Ending& ending) { return intercept(ending) == first; }))
            return end.ending * slope + first;
    }
    std::vector<std::uint64_t> table(static_cast<std::size_t>(chain.span) + 1);
    for (const Chain::Ending& ending : chain.endings) table[number_of(chain, ending)] = value_of(ending);
    return builder.look_up(table, end.ending);
}

// What the chain adds to the tested bits, taken as one number that wraps, if that is all it does. That keeps the word's
// next value from waiting for a table.
std::optional<std::uint64_t> as_addition(const Chain& chain) {
    if (chain.descends || !std::has_single_bit(chain.tested + (chain.tested & -chain.tested))) return std::nullopt;
    std::optional<std::uint64_t> step;
    for (const Chain::Ending& ending : chain.endings) {
        const std::uint64_t differing = std::uint64_t{1} << ending.position;
        const std::uint64_t known = chain.tested & (2 * differing - 1);
        const std::uint64_t before = (chain.pattern ^ differing) & known;
        const std::uint64_t change = (((before & ~ending.cleared) | ending.set) - before) & chain.tested;
        if (((ending.cleared | ending.set) & ~known) != 0 || step.value_or(change) != change) return std::nullopt;
        step = change;
    }
    return step;
}

}  // namespace

ir::Test ChainEnd::takes(std::size_t exit) const {
    std::uint64_t numbers = 0;
    for (const Chain::Ending& each : chain->endings)
        numbers |= each.exit == exit ? std::uint64_t{1} << number_of(*chain, each) : 0;
    if (numbers == std::uint64_t{1} << number_of(*chain, chain->endings.back())) return differences == 0;
    return bit_set(numbers, ending);
}

ChainEnd lower_chain(const Node& node, const Graph& graph, ir::Builder& builder, Cells& cells, SideExits& exits) {
    using Ending = Chain::Ending;
    const Chain& chain = graph.chains[node.value];
    const Slot slot = node.slot;
    builder.comment(fmt::format("chain of {} bits", chain.endings.size() - 1));
    const Value base = cells.get(slot, Field::cursor) + chain.lowest;
    exits.take_if(!below(base, 65 - chain.span), node.state, SideExit::Cause::irregular);
    const Value word = cells.get(slot, Field::word);
    ChainEnd end{&chain, ((word >> base) ^ chain.pattern) & chain.tested, {}};
    const std::uint64_t last = std::uint64_t{1} << number_of(chain, chain.endings.back());
    end.ending = chain.descends ? compute(ir::Op::highest_bit, end.differences << 1 | last)
                                : compute(ir::Op::trailing_zeros, end.differences | last);

    if (ranges::any_of(chain.endings, [](const Ending& ending) { return (ending.cleared | ending.set) != 0; })) {
        if (const auto step = graph.tuning.additions ? as_addition(chain) : std::nullopt) {
            cells.set(slot, Field::word, word ^ ((word ^ (word + (*step << base))) & chain.tested << base));
        } else {
            const Value kept =
                and_not(word, column(end, builder, [](const Ending& ending) { return ending.cleared; }) << base);
            cells.set(slot, Field::word,
                      kept | column(end, builder, [](const Ending& ending) { return ending.set; }) << base);
        }
    }
    cells.lengthen(slot, base + column(end, builder, [](const Ending& ending) { return ending.length; }));
    cells.set(slot, Field::cursor, base + column(end, builder, [](const Ending& ending) { return ending.cursor; }));
    return end;
}

}  // namespace bitloom::boolx
