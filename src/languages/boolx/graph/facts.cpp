#include "languages/boolx/graph/facts.hpp"

#include <algorithm>
#include <functional>
#include <queue>

#include "runtime/ranges.hpp"

namespace bitloom::boolx {
namespace {

Fact fact(int cursor, int least_length) {
    constexpr int longest = 8;  // a loop may lower a length a step at a time, so there must be few steps
    return {static_cast<std::int8_t>(cursor), static_cast<std::int8_t>(std::min(least_length, longest))};
}

// How far the value reaches at least, to the cursor.
int least_cursor(Fact before) { return before.knows_cursor() ? before.cursor : 0; }

Fact with_selected_bit(Fact before) {
    return fact(before.cursor, std::max<int>(before.least_length, least_cursor(before) + 1));
}

Fact after_command(const Node& node, Fact before) {
    const auto count = static_cast<int>(node.value);
    // A regular command that moves the cursor, or needs the first word, has checked that the cursor stays in it.
    const std::int8_t unknown = node.irregular ? Fact::anywhere : Fact::near;
    switch (node.op) {
        case Op::next_bit:
            return fact(before.cursor + count < Fact::near ? before.cursor + count : unknown,
                        std::max<int>(before.least_length, least_cursor(before) + count));
        case Op::previous_bit:
            return fact(
                before.knows_cursor() ? std::max(before.cursor - count, 0) : std::min<int>(before.cursor, unknown),
                before.least_length);
        case Op::first_bit: return fact(0, before.least_length);
        case Op::set_zero:
        case Op::set_one: return with_selected_bit(before);
        case Op::truncate: return fact(before.cursor, least_cursor(before));
        case Op::print:
        case Op::enqueue: return fact(std::min<int>(before.cursor, unknown), before.least_length);
        default: return fact(0, 0);
    }
}

// The slot that was `to` is now 0.
void move_anchor(Facts& facts, std::int32_t to) {
    const Facts before = facts;
    for (std::int32_t index = Facts::lowest; index < Facts::end; ++index)
        facts.set({false, index}, before.of({false, index + to}));
    facts.leftmost = std::min(before.leftmost, to) - to;
    facts.rightmost = std::max(before.rightmost, to) - to;
}

// A word-wide loop may take a cursor out of the first window, though none of its commands would.
void forget_windows(Facts& facts) {
    const auto forget = [](Fact& each) { each.cursor = each.cursor == Fact::near ? Fact::anywhere : each.cursor; };
    std::for_each(facts.cells.begin(), facts.cells.end(), forget);
    std::for_each(facts.inlined.begin(), facts.inlined.end(), forget);
}

}  // namespace

Facts after_node(const Graph& graph, const Node& node, bool to_other, Facts facts) {
    constexpr std::int32_t farthest = 64;  // for the same reason as above
    if (!graph.tuning.facts) return {.reachable = true};
    const Fact before = facts.of(node.slot);
    switch (node.action) {
        case Action::command:
            facts.set(node.slot, after_command(node, before));
            if (node.op == Op::enqueue)
                facts.short_in_cache = !node.irregular && (facts.short_in_cache || node.state.queued == 0);
            break;
        case Action::call:
            facts.rightmost = 0;  // the frame may be trimmed
            facts.short_in_cache = false;
            break;
        case Action::check_queue: facts.short_in_cache = false; break;
        case Action::test:
            if (to_other == (node.op == Op::if_null)) facts.set(node.slot, with_selected_bit(before));
            break;
        case Action::chain: facts.set(node.slot, fact(Fact::near, before.least_length)); break;
        case Action::move_anchor: move_anchor(facts, node.slot.index); break;
        case Action::check_cell: move_anchor(facts, node.slot.index - static_cast<std::int32_t>(node.value)); break;
        case Action::rewind: facts = {.reachable = true}; break;
        case Action::step_right: facts.rightmost = std::max(facts.rightmost, node.slot.index); break;
        case Action::step_left:
            if (!to_other) facts.leftmost = std::min(facts.leftmost, node.slot.index);
            break;
        case Action::enter:
            facts = {.reachable = true};
            for (std::int32_t index = 0; index < static_cast<std::int32_t>(node.value); ++index)
                facts.set({false, index}, fact(0, 0));
            break;
        case Action::enter_inlined: {
            const InlinedCall& call = graph.calls[node.value];
            std::fill_n(&facts.inlined[call.first], call.cells, fact(0, 0));
            break;
        }
        default: break;
    }
    facts.leftmost = std::max(facts.leftmost, -farthest);
    facts.rightmost = std::min(facts.rightmost, farthest);
    return facts;
}

void Facts::set(Slot slot, Fact fact) {
    if (slot.inlined) inlined[slot.index] = fact;
    if (!slot.inlined && slot.index >= lowest && slot.index < end) cells[slot.index - lowest] = fact;
}

bool Facts::merge(const Facts& other) {
    if (!reachable) {
        *this = other;
        return true;
    }
    bool changed =
        other.leftmost > leftmost || other.rightmost < rightmost || (short_in_cache && !other.short_in_cache);
    short_in_cache = short_in_cache && other.short_in_cache;
    // A loop that walks along would lose one cell in each pass.
    if (other.leftmost > leftmost) leftmost = other.leftmost > -4 ? other.leftmost : other.leftmost / 4 * 4;
    if (other.rightmost < rightmost) rightmost = other.rightmost < 4 ? other.rightmost : other.rightmost / 4 * 4;
    const auto merge_all = [&](auto& mine, const auto& theirs) {
        for (std::size_t i = 0; i < mine.size(); ++i) {
            if (mine[i] == theirs[i]) continue;
            const int cursor = mine[i].cursor == theirs[i].cursor
                                   ? mine[i].cursor
                                   : std::max({mine[i].cursor, theirs[i].cursor, Fact::near});
            const Fact both = fact(cursor, std::min(mine[i].least_length, theirs[i].least_length));
            changed = changed || both != mine[i];
            mine[i] = both;
        }
    };
    merge_all(cells, other.cells);
    merge_all(inlined, other.inlined);
    return changed;
}

MeteredVector<Facts> find_facts(const Graph& graph, const std::map<NodeId, Facts>& given, Meter& meter) {
    MeteredVector<Facts> facts(graph.nodes.size(), meter);
    MeteredVector<bool> queued(graph.nodes.size(), false, meter);
    // Nodes are numbered roughly in the order that they run, so taking the lowest first settles a loop before its exit.
    std::priority_queue pending(std::greater<>{}, MeteredVector<NodeId>(meter));
    const auto flow_into = [&](NodeId id, const Facts& from) {
        meter.spend(64);
        if (id == no_node || !facts[id].merge(from) || queued[id]) return;
        queued[id] = true;
        pending.push(id);
    };
    const bool has_long_values =
        ranges::any_of(graph.nodes, [](const Node& node) { return node.action == Action::head && node.irregular; });
    for (const auto& [head, at_entry] : given) flow_into(head, at_entry);
    while (!pending.empty()) {
        const NodeId id = pending.top();
        pending.pop();
        queued[id] = false;
        const Node& node = graph.nodes[id];
        if (node.action == Action::head && has_long_values) forget_windows(facts[id]);
        if (node.next != no_node) flow_into(node.next, after_node(graph, node, false, facts[id]));
        if (node.other != no_node) flow_into(node.other, after_node(graph, node, true, facts[id]));
        if (node.action != Action::jump_unknown) continue;
        for (const NodeId target : graph.jump_targets) flow_into(target, {.reachable = true});
    }
    return facts;
}

}  // namespace bitloom::boolx
