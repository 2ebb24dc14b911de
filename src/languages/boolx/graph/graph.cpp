#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <span>
#include <utility>

#include "languages/boolx/graph/builder.hpp"
#include "languages/boolx/graph/frames.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::boolx {
namespace {

Graph build_until_settled(const Code& code, Profile& profile, const std::function<bool(std::uint32_t)>& wanted,
                          const auto& start, const Tuning& tuning, Meter& meter) {
    for (int tries = 1;; ++tries) {
        GraphBuilder builder(code, profile, wanted, tuning, meter);
        if (auto graph = builder.build(start(builder), tries == tuning.most_tries)) return std::move(*graph);
    }
}

}  // namespace

GraphBuilder::GraphBuilder(const Code& code, Profile& profile, std::function<bool(std::uint32_t)> wanted,
                           const Tuning& tuning, Meter& meter)
    : code_(code),
      profile_(profile),
      wanted_(std::move(wanted)),
      tuning_(tuning),
      meter_(meter),
      graph_{tuning, MeteredVector<Node>(meter)},
      pending_(meter),
      joins_(meter),
      heads_(meter) {}

// Paths are followed in the order in which they are found, so that a graph that has to be cut short keeps what is near.
std::optional<Graph> GraphBuilder::build(const State& start, bool last_try) {
    const std::size_t most_nodes = wanted_ ? tuning_.most_nodes : Tuning::most_nodes_in_dump;
    graph_.nodes.push_back({.action = Action::head, .value = no_label, .state = start});
    Tip tip{0, false, start};
    if (!wanted_) append(tip, {Action::enter});
    pending_.push_back(tip);
    for (std::size_t done = 0; done < pending_.size();) {
        Tip next = pending_[done++];
        graph_.nodes.size() < most_nodes ? follow(next) : exit(next);
    }
    if (outdated_ && !last_try) return std::nullopt;
    for (Node& node : graph_.nodes) {
        node.next = resolved(node.next);
        node.other = resolved(node.other);
    }
    for (NodeId& target : graph_.jump_targets) target = resolved(target);
    // What is left of the placeholders leads nowhere, and nothing leads to it.
    for (Node& node : std::span(graph_.nodes).subspan(1)) {
        if (node.action == Action::head && node.value == no_label) node = {Action::exit};
    }
    size_frames(graph_, meter_);
    return std::move(graph_);
}

// Where paths join, a head without a label stands in for whatever node comes next, until this removes it.
NodeId GraphBuilder::resolved(NodeId id) {
    const auto is_placeholder = [&](NodeId node) {
        return node != no_node && graph_.nodes[node].action == Action::head && graph_.nodes[node].value == no_label;
    };
    NodeId end = id;
    while (is_placeholder(end)) end = graph_.nodes[end].next;
    while (id != end) id = std::exchange(graph_.nodes[id].next, end);
    return end;
}

void GraphBuilder::connect(const Tip& tip, NodeId to) {
    (tip.other ? graph_.nodes[tip.from].other : graph_.nodes[tip.from].next) = to;
}

NodeId GraphBuilder::append(Tip& tip, Node node) {
    assert(tip.state.roams || (tip.state.slot.index >= 0 && tip.state.slot.index < State::reach));
    assert(tip.state.slot.inlined == (tip.state.call != 0) && !(tip.state.roams && tip.state.slot.inlined));
    meter_.spend(32);
    node.state = tip.state;
    graph_.nodes.push_back(node);
    const auto id = static_cast<NodeId>(graph_.nodes.size() - 1);
    connect(tip, id);
    tip.from = id;
    tip.other = false;
    for (State state = tip.state; state.call != 0; state = call_of(state).caller) {
        if (++call_of(state).nodes == tuning_.most_inlined_nodes) refuse_inlining(state);
    }
    if (tip.state.call != 0 && node.irregular) call_of(tip.state).has_long_values = true;
    return id;
}

// Adds the nodes from here to the next label, jump or join.
void GraphBuilder::follow(Tip tip) {
    if (tip.state.call != 0 && profile_.labels[call_of(tip.state).label].needs_frame) return exit(tip);
    for (int length = 0; length < tuning_.longest_path; ++length) {
        meter_.spend(4);
        if (!take(tip, code_.commands[tip.state.control.place.command].op)) return;
    }
    pending_.push_back(tip);
}

// Returns whether the path goes on. Whatever is sure to fault is left to a side exit.
bool GraphBuilder::take(Tip& tip, Op op) {
    Control& control = tip.state.control;
    const std::optional<Control> next = advance(code_, control);
    if (!next) {
        exit(tip);
        return false;
    }
    switch (op) {
        case Op::next_cell:
        case Op::previous_cell:
        case Op::first_cell: return move(tip, op);
        case Op::next_label:
        case Op::previous_label:
        case Op::first_label: return select_label(tip, op);
        case Op::if_one:
        case Op::if_null: return test(tip, op);
        case Op::otherwise:
        case Op::end_if:
            control = *next;
            // Paths need not meet at each of several `;` in a row.
            if (code_.commands[control.place.command].op == Op::end_if) return true;
            join(tip);
            break;
        case Op::label:
            if (control.place.open > 0) {
                control = *next;
                return true;
            }
            arrive(tip, static_cast<std::uint32_t>(ranges::lower_bound(code_.labels, control.place.command) -
                                                   code_.labels.begin()));
            break;
        case Op::jump: jump(tip); break;
        case Op::call: call(tip); break;
        case Op::leave:
        case Op::end_of_file: leave(tip); break;
        default: return work_on_cell(tip, op);
    }
    return false;
}

bool GraphBuilder::move(Tip& tip, Op op) {
    State& state = tip.state;
    const Place place = state.control.place;
    const auto distance = static_cast<std::int32_t>(std::min(code_.repeats(place.command), tuning_.longest_move));
    const Place after{place.command + distance, place.open};
    const std::int32_t first = first_slot(state);
    std::int32_t to = op == Op::first_cell ? first : state.slot.index + (op == Op::next_cell ? distance : -distance);

    if (state.call != 0 && to >= first + tuning_.most_inlined_cells) {
        refuse_inlining(state);
        exit(tip);
        return false;
    }
    if (!state.roams && state.call == 0 && to >= tuning_.reach) {
        to -= state.slot.index;
        anchor_here(tip);
    }
    if (!state.roams) {
        to = std::max(to, first);
        if (state.call != 0) call_of(state).cells = std::max(call_of(state).cells, to - first + 1);
    } else if (op == Op::first_cell) {
        append(tip, {Action::rewind});
        state.roams = false;
    } else {
        const NodeId step =
            append(tip, {.action = op == Op::next_cell ? Action::step_right : Action::step_left, .slot = {false, to}});
        if (op == Op::previous_cell && profile_.irregular[place.command]) {
            Tip stopped{step, true, state};
            append(stopped, {Action::rewind});
            stopped.state = {{after, state.control.cursor}, {}, false, 0, state.queued};
            join(stopped);
        }
    }
    state.slot.index = to;
    state.control.place = after;
    if (state.roams && std::abs(to) >= tuning_.reach / 2) anchor_here(tip);
    return true;
}

bool GraphBuilder::select_label(Tip& tip, Op op) {
    auto& [place, cursor] = tip.state.control;
    const std::uint32_t count = code_.repeats(place.command);
    if (op == Op::first_label) {
        cursor = 0;
    } else if (cursor == any_label) {
        append(tip, {.action = Action::move_label, .op = op, .value = count});
    } else if (op == Op::next_label ? count < code_.labels.size() - cursor : count <= cursor) {
        cursor = op == Op::next_label ? cursor + count : cursor - count;
    } else {
        exit(tip);
        return false;
    }
    place.command += count;
    return true;
}

bool GraphBuilder::work_on_cell(Tip& tip, Op op) {
    State& state = tip.state;
    const std::uint32_t command = state.control.place.command;
    const bool irregular = profile_.irregular[command];
    if (op == Op::dequeue && state.queued == 0) {
        exit(tip);
        return false;
    }
    if (op == Op::enqueue && queued_for(state.queued + 1) == Heap::in_ring) spill_queue(tip);
    const bool steps = (op == Op::next_bit || op == Op::previous_bit) && !irregular;
    const std::uint32_t count = steps ? std::min(code_.repeats(command), tuning_.longest_step) : 1;
    append(tip, {Action::command, op, irregular, state.slot, count});
    if (state.queued != Heap::in_ring) state.queued += (op == Op::enqueue ? 1 : 0) - (op == Op::dequeue ? 1 : 0);
    state.control.place.command += count;
    return true;
}

bool GraphBuilder::test(Tip& tip, Op op) {
    const Place place = tip.state.control.place;
    const auto go = [&](Tip from, bool other, Control to) {
        from.other = other;
        from.state.control = to;
        // At a label, the head is where paths meet.
        const bool arrives = code_.commands[to.place.command].op == Op::label && to.place.open == 0;
        arrives ? pending_.push_back(from) : join(from);
    };
    const bool may_chain = tuning_.chains && op == Op::if_one && !profile_.irregular[place.command];
    auto chain = may_chain ? find_chain(code_, tip.state.control, tuning_, meter_) : std::nullopt;
    if (!chain) {
        append(tip, {.action = Action::test, .op = op, .slot = tip.state.slot});
        go(tip, true, {code_.when_false(place), tip.state.control.cursor});
        tip.state.control.place = Code::when_true(place);
        return true;
    }
    append(
        tip,
        {.action = Action::chain, .slot = tip.state.slot, .value = static_cast<std::uint32_t>(graph_.chains.size())});
    const std::vector<Control> exits = graph_.chains.emplace_back(std::move(*chain)).exits;
    for (auto exit = static_cast<std::uint32_t>(exits.size()); exit-- > 1; tip.other = true) {
        append(tip, {.action = Action::choose, .value = exit});
        go(tip, false, exits[exit]);
    }
    go(tip, tip.other, exits[0]);
    return false;
}

// Connects the path to the copy of the code for its state, knowing less each time that there are too many copies.
void GraphBuilder::join(Tip tip) {
    const auto [first, last] = joins_.equal_range(key_of(tip.state));
    const auto copies = std::distance(first, last);
    const auto connected = [&, first = first, last = last] {
        const auto found =
            std::find_if(first, last, [&](const auto& version) { return version.second.state == tip.state; });
        if (found != last) connect(tip, found->second.node);
        return found != last;
    };
    if (connected()) return;
    if (copies >= tuning_.copies_knowing_cell && tip.state.call == 0) anchor_here(tip);
    if (copies >= tuning_.copies_knowing_label) {
        forget_label(tip);
        spill_queue(tip);
    }
    if (connected()) return;
    if (copies >= tuning_.most_copies) return exit(tip);
    joins_.emplace(key_of(tip.state), Version{tip.state, append(tip, {.action = Action::head, .value = no_label})});
    pending_.push_back(tip);
}

void GraphBuilder::anchor_here(Tip& tip) {
    if (tip.state.slot.index != 0) append(tip, {.action = Action::move_anchor, .slot = tip.state.slot});
    tip.state.slot.index = 0;
    tip.state.roams = true;
}

void GraphBuilder::forget_label(Tip& tip) {
    LabelCursor& cursor = tip.state.control.cursor;
    if (cursor != any_label) append(tip, {.action = Action::store_label, .value = cursor});
    cursor = any_label;
}

void GraphBuilder::spill_queue(Tip& tip) {
    if (tip.state.queued != Heap::in_ring) append(tip, {Action::spill_queue});
    tip.state.queued = Heap::in_ring;
}

Graph build_graph(const Code& code, Profile& profile, std::uint32_t label,
                  const std::function<bool(std::uint32_t)>& wanted, const Tuning& tuning, Meter& meter) {
    const auto start = [&](const GraphBuilder& builder) {
        return builder.state_at(label, *profile.labels[label].habit.usual(), {});
    };
    return build_until_settled(code, profile, wanted, start, tuning, meter);
}

Graph build_whole_graph(const Code& code, Profile& profile, const Tuning& tuning, Meter& meter) {
    return build_until_settled(
        code, profile, {}, [](const GraphBuilder&) { return State{.queued = 0}; }, tuning, meter);
}

}  // namespace bitloom::boolx
