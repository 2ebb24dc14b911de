#include "languages/booleanfu/proof/equivalence.hpp"

#include <optional>
#include <utility>

#include "languages/booleanfu/proof/simulation.hpp"
#include "languages/booleanfu/proof/solver.hpp"
#include "languages/booleanfu/proof/sweep.hpp"
#include "source/diagnostics.hpp"

namespace bitloom::booleanfu {
namespace {

#ifdef BITLOOM_CADICAL

// Budgets for trying every input. What sweeping leaves, such as two multipliers, tends to be harder still for a
// search, so then much more is worth it.
constexpr std::uint64_t budget_before_sweeping = 1U << 23U;
constexpr std::uint64_t budget_after_sweeping = 1U << 31U;

std::optional<Assignment> find_difference(Miter miter, Meter& meter) {
    miter = without_dead_nodes(miter, meter);
    // Matching the second circuit to the first is enough after a small edit, however much the first repeats itself.
    for (const bool second_only : {true, false}) {
        if (miter.differences.empty()) return std::nullopt;
        if (can_enumerate(miter, budget_before_sweeping, meter)) return enumerate(miter, meter);
        auto swept = sweep(miter, second_only ? miter.second_from : 0, meter);
        if (auto* const found = std::get_if<Assignment>(&swept)) return std::move(*found);
        miter = without_dead_nodes(std::get<Miter>(swept), meter);
    }
    if (can_enumerate(miter, budget_after_sweeping, meter)) return enumerate(miter, meter);
    Solver solver(miter.graph, Solver::Use::one_search, meter);
    return solver.can_any_hold(miter.differences) ? std::optional(solver.witness()) : std::nullopt;
}

#else

std::optional<Assignment> find_difference(Miter miter, Meter& meter) {
    constexpr std::uint64_t budget = 1U << 31U;
    miter = without_dead_nodes(miter, meter);
    if (miter.differences.empty()) return std::nullopt;
    if (can_enumerate(miter, budget, meter)) return enumerate(miter, meter);
    misuse("these circuits have too many inputs to try them all, and this Bitloom was built without a SAT solver",
           "install CaDiCaL, and build Bitloom again");
}

#endif

}  // namespace

Comparison compare(const Netlist& first, const Netlist& second, Meter& meter) {
    using Verdict = Comparison::Verdict;
    if (first.inputs.size() != second.inputs.size()) return {Verdict::input_counts_differ};
    // Outputs of different lengths differ on every input.
    std::optional<Assignment> input = first.printed_bytes() == second.printed_bytes()
                                          ? find_difference(make_miter(first, second, meter), meter)
                                          : Assignment(first.inputs.size());
    if (!input) return {Verdict::equal};
    if (first.outputs.size() != second.outputs.size()) return {Verdict::output_counts_differ};
    return {Verdict::distinguished, std::move(*input)};
}

}  // namespace bitloom::booleanfu
