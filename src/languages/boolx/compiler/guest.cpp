#include "languages/boolx/compiler/guest.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "languages/boolx/compiler/difference.hpp"
#include "languages/boolx/compiler/unit.hpp"
#include "languages/boolx/wide/loops.hpp"

namespace bitloom::boolx {
namespace {

using engines::Site;

class BitsGuest final : public Guest {
public:
    BitsGuest(const Code& code, Runtime& runtime, const Tuner& tuner)
        : code_(code), meter_(runtime.meter), tuning_{tuner}, interpreter_(code, runtime, tuning_) {}

    std::optional<Arrival> interpret() override { return interpreter_.run(); }
    std::size_t sites() const override { return code_.labels.size(); }
    engines::Prices prices() const override { return {Tuning::unit_price, Tuning::node_price, Tuning::advance}; }
    std::int64_t weight(Site /*site*/) const override { return 0; }

    engines::Region plan(Site site) override {
        Profile& profile = interpreter_.profile;
        const LabelProfile& hot = profile.labels[site];
        const std::uint32_t enough = std::max<std::uint32_t>(hot.arrivals / tuning_.warm_share, 1);
        const auto is_warm = [&](std::uint32_t label) {
            const LabelProfile& each = profile.labels[label];
            return each.arrivals >= enough ||
                   (each.unit != 0 &&
                    (each.unit == hot.unit || (tuning_.merging && history_.entries[each.unit] >= enough)));
        };
        planned_.emplace(build_graph(code_, profile, site, is_warm, tuning_, meter_));
        engines::Region region{{}, std::ssize(planned_->nodes)};
        for (const Entry& entry : planned_->entries) region.sites.push_back(entry.label);
        return region;
    }

    engines::Translation translate(const engines::Region& region, const ir::Target& target) override {
        interpreter_.heap.run_strip = strip_runner(tuning_.wide_vectors ? target.vector_bytes : 0);
        Graph graph = *std::exchange(planned_, std::nullopt);
        history_.see_entrance(region.sites.front(), interpreter_);
        std::map<NodeId, Facts> given;
        for (const Entry& entry : graph.entries) {
            LabelProfile& label = interpreter_.profile.labels[entry.label];
            label.arrivals = 0;
            label.unit = static_cast<std::uint32_t>(history_.entries.size());
            const auto seen = history_.entrances.find(entry.label);
            if (seen == history_.entrances.end()) continue;
            // The guesses are about cells that are counted from the first.
            given[entry.head] = graph.nodes[entry.head].state.roams ? Facts{.reachable = true} : seen->second;
        }
        history_.entries.push_back(0);
        return translate(graph, given,
                         fmt::format("label {}, and {} more", region.sites.front(), region.sites.size() - 1));
    }

    engines::Translation translate_all(const ir::Target& /*target*/) override {
        Graph graph = build_whole_graph(code_, interpreter_.profile, tuning_, meter_);
        return translate(graph, {{0, {.reachable = true}}}, "the whole program");
    }

    std::optional<Difference> difference_from(const Machine& plain) const override {
        return difference_between(interpreter_, static_cast<const PlainMachine&>(plain), code_);
    }
    bool owns(std::int64_t address, std::int64_t bytes) const override {
        const CompiledHeap& heap = interpreter_.heap;
        return heap.owns(address, bytes) ||
               lies_in_any(address, bytes, heap.streak, heap.table_inputs, heap.table_states, heap.entry);
    }

private:
    engines::Translation translate(Graph& graph, const std::map<NodeId, Facts>& given, std::string title) {
        if (tuning_.wide_loops && tuning_.splitting) split_unrolled_loops(graph, meter_);
        MeteredVector<Facts> facts = find_facts(graph, given, meter_);
        WideLoops loops = tuning_.wide_loops ? find_wide_loops(graph, facts, meter_) : WideLoops{};
        if (tuning_.peeling) peel_wide_loops(graph, facts, loops);
        Lowered lowered =
            lower(graph, facts, loops, code_.labels.size(), interpreter_.continuations, interpreter_.heap);
        auto unit = std::make_unique<GraphUnit>(code_, interpreter_, history_, graph, facts, lowered);
        return {std::move(title), std::move(lowered.function), std::move(unit)};
    }

    const Code& code_;
    Meter& meter_;
    Tuning tuning_;
    Interpreter interpreter_;
    History history_;
    std::optional<Graph> planned_;
};

}  // namespace

std::unique_ptr<Guest> make_guest(const Code& code, Runtime& runtime, const Tuner& tuner) {
    return std::make_unique<BitsGuest>(code, runtime, tuner);
}

}  // namespace bitloom::boolx
