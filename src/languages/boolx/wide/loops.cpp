#include "languages/boolx/wide/loops.hpp"

#include <algorithm>
#include <set>

#include "runtime/ranges.hpp"

namespace bitloom::boolx {
namespace {

// Gives each labelled or inserted head in turn a share of the allowance, from which `search` takes what it uses.
void search_heads(const Graph& graph, Meter& meter, const auto& search) {
    const std::int64_t most_for_one = graph.tuning.effort_for_head;
    std::int64_t allowance = graph.tuning.effort_for_graph;
    for (NodeId id = 0; id < graph.nodes.size() && allowance > 0; ++id) {
        if (graph.nodes[id].action != Action::head) continue;
        std::int64_t effort = most_for_one;
        search(id, effort);
        allowance -= most_for_one - effort;
        meter.spend(16 * (most_for_one - effort));
    }
}

// The heads that rounds pass without ending there.
std::set<NodeId> heads_within_rounds(const Transducer& loop) {
    std::set<NodeId> within;
    for (const Round& round : loop.rounds)
        within.insert(round.path.heads.begin(), round.path.heads.begin() + round.path.heads_passed);
    for (const NodeId head : loop.heads) within.erase(head);
    return within;
}

}  // namespace

void split_unrolled_loops(Graph& graph, Meter& meter) {
    std::set<NodeId> between_rounds;
    search_heads(graph, meter, [&](NodeId head, std::int64_t& effort) {
        if (graph.nodes[head].value == no_label) return;
        trace_paths(graph, head, effort, [&](const Path& path) {
            if (path.node == head && path.anchor == 0 && path.strides_taken > 0 &&
                common_distance(path) == path.strides_taken + 1) {
                between_rounds.insert(path.strides.begin(), path.strides.begin() + path.strides_taken);
            }
            return true;
        });
    });
    for (const NodeId id : between_rounds) {
        graph.nodes.push_back(graph.nodes[id]);
        graph.nodes[id] = {.action = Action::head,
                           .value = no_label,
                           .next = static_cast<NodeId>(graph.nodes.size() - 1),
                           .state = graph.nodes[id].state};
    }
}

WideLoops find_wide_loops(const Graph& graph, const MeteredVector<Facts>& facts, Meter& meter) {
    const Tuning& tuning = graph.tuning;
    WideLoops loops;
    std::vector<std::pair<NodeId, NodeId>> rivals;  // a head, and one that its rounds pass
    search_heads(graph, meter, [&](NodeId head, std::int64_t& effort) {
        auto transducer = facts[head].reachable ? find_transducer(graph, head, facts[head], effort) : std::nullopt;
        if (!transducer) return;
        auto circuit = synthesise(*transducer, tuning, meter);
        effort -=
            static_cast<std::int64_t>(circuit ? 200 * circuit->signals.size() + circuit->table.steps.size() : 10'000);
        if (!circuit || circuit->signals.size() > tuning.most_signals) return;
        for (const NodeId within : heads_within_rounds(*transducer)) rivals.emplace_back(head, within);
        auto tied = tuning.ties ? synthesise_tied(*transducer, *circuit, tuning, meter) : std::nullopt;
        transducer->rounds = {};
        loops.emplace(head, WideLoop{std::move(*transducer), std::move(*circuit), std::move(tied)});
    });

    // A round that passes several heads is a loop from each of them, but begun in the middle it has more to remember,
    // and its cursors are out of step.
    const auto cost = [&](NodeId head) { return std::pair(loops.at(head).circuit.signals.size(), head); };
    for (const auto& [head, within] : rivals) {
        if (!loops.contains(head) || !loops.contains(within)) continue;
        const bool same_loop = loops.at(head).transducer.streams.size() == loops.at(within).transducer.streams.size();
        if (tuning.rivals && same_loop && cost(head) < cost(within)) loops.erase(within);
    }
    return loops;
}

void peel_wide_loops(Graph& graph, MeteredVector<Facts>& facts, WideLoops& loops) {
    std::map<NodeId, NodeId> copies;
    const auto divert = [&](NodeId head, const Node& from, bool to_other, const Facts& before) {
        const auto found = loops.find(head);
        if (found == loops.end() || found->second.circuit.signals.size() > graph.tuning.most_peeled_signals)
            return head;
        const Transducer& loop = found->second.transducer;
        const Facts known = after_node(graph, from, to_other, before);
        if (ranges::any_of(loop.heads, [&](NodeId id) { return graph.nodes[id].irregular; }) ||
            !ranges::all_of(loop.streams, [&](const Stream& stream) { return known.of(stream.slot).cursor == 0; })) {
            return head;
        }
        const auto [copy, is_new] = copies.try_emplace(head, static_cast<NodeId>(graph.nodes.size()));
        if (is_new) {
            graph.nodes.push_back(graph.nodes[head]);
            facts.emplace_back();
            loops.emplace(copy->second, found->second);
        }
        facts[copy->second].merge(known);
        return copy->second;
    };
    for (std::size_t id = 0, count = graph.nodes.size(); id < count && !loops.empty(); ++id) {
        const Node node = graph.nodes[id];
        if (!facts[id].reachable || node.action == Action::call || node.action == Action::head) continue;
        const NodeId next = divert(node.next, node, false, facts[id]);
        const NodeId other = divert(node.other, node, true, facts[id]);
        graph.nodes[id].next = next;
        graph.nodes[id].other = other;
    }
}

}  // namespace bitloom::boolx
