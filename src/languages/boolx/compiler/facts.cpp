#include "languages/boolx/compiler/facts.hpp"

#include <algorithm>
#include <functional>
#include <queue>

namespace bitloom::boolx {
namespace {

Fact fact(int cursor, int least_length) {
    constexpr int longest = 8;  // a loop may lower a length a step at a time, so there must be few steps
    return {static_cast<std::int8_t>(cursor < 63 ? cursor : Fact::anywhere),
            static_cast<std::int8_t>(std::min(least_length, longest))};
}

Fact with_selected_bit(Fact before) {
    return fact(before.cursor, std::max<int>(before.least_length, std::max<int>(before.cursor, 0) + 1));
}

Fact after_command(Op op, Fact before) {
    const bool known = before.cursor != Fact::anywhere;
    switch (op) {
        case Op::next_bit:
            return fact(known ? before.cursor + 1 : Fact::anywhere, with_selected_bit(before).least_length);
        case Op::previous_bit:
            return fact(known ? std::max(before.cursor - 1, 0) : Fact::anywhere, before.least_length);
        case Op::first_bit: return fact(0, before.least_length);
        case Op::set_zero:
        case Op::set_one: return with_selected_bit(before);
        case Op::truncate: return fact(before.cursor, std::max<int>(before.cursor, 0));
        case Op::print:
        case Op::enqueue: return before;
        default: return fact(0, 0);
    }
}

Facts after_node(const Node& node, bool to_other, Facts facts) {
    const bool changes = node.action == Action::command && node.op != Op::print && node.op != Op::enqueue;
    if (node.action == Action::enter) facts.cells.fill(fact(0, 0));
    if (node.action == Action::leave_inline || (changes && node.slot.anchored)) facts.cells.fill({});
    if (node.slot.anchored) return facts;
    Fact& cell = facts.cells[node.slot.index];
    if (node.action == Action::command) cell = after_command(node.op, cell);
    if (node.action == Action::test && to_other == (node.op == Op::if_null)) cell = with_selected_bit(cell);
    return facts;
}

// Returns whether that changed anything.
bool merge(Facts& into, const Facts& from) {
    const Facts before = into;
    if (!into.reachable) into = from;
    for (std::size_t i = 0; i < into.cells.size(); ++i) {
        Fact& cell = into.cells[i];
        if (cell.cursor != from.cells[i].cursor) cell.cursor = Fact::anywhere;
        cell.least_length = std::min(cell.least_length, from.cells[i].least_length);
    }
    return !before.reachable || before.cells != into.cells;
}

}  // namespace

MeteredVector<Facts> find_facts(const Graph& graph, Meter& meter) {
    MeteredVector<Facts> facts(graph.nodes.size(), meter);
    MeteredVector<bool> queued(graph.nodes.size(), false, meter);
    // Nodes are numbered roughly in the order that they run, so taking the lowest first settles a loop before its exit.
    std::priority_queue pending(std::greater<>{}, MeteredVector<NodeId>(meter));
    const auto flow_into = [&](NodeId id, const Facts& from) {
        meter.spend(64);
        if (!merge(facts[id], from) || queued[id]) return;
        queued[id] = true;
        pending.push(id);
    };
    const Facts nothing{.reachable = true};
    flow_into(0, nothing);
    for (const NodeId target : graph.call_targets) flow_into(target, nothing);
    while (!pending.empty()) {
        const NodeId id = pending.top();
        pending.pop();
        queued[id] = false;
        const Node& node = graph.nodes[id];
        if (node.next != no_node) flow_into(node.next, after_node(node, false, facts[id]));
        if (node.other != no_node) flow_into(node.other, after_node(node, true, facts[id]));
        if (node.action != Action::jump_unknown) continue;
        for (const NodeId target : graph.jump_targets) flow_into(target, nothing);
    }
    return facts;
}

}  // namespace bitloom::boolx
