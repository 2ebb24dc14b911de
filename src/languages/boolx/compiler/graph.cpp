#include "languages/boolx/compiler/graph.hpp"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "languages/boolx/compiler/frames.hpp"

namespace bitloom::boolx {
namespace {

class GraphBuilder {
public:
    GraphBuilder(const Code& code, const Flow& flow, Meter& meter)
        : code_(code),
          flow_(flow),
          meter_(meter),
          graph_{MeteredVector<Node>(meter), MeteredVector<NodeId>(meter), MeteredVector<NodeId>(meter)},
          cells_used_(meter),
          entries_(code.labels.size(), no_node, meter),
          inlinable_(code.labels.size(), meter),
          pending_(meter),
          versions_(meter) {}

    std::optional<Graph> run(std::size_t most_nodes) {
        pending_.push_back({{add({.action = Action::enter}, {}), false}, {}, Arrival::flows});
        while (!pending_.empty()) {
            const Task task = pending_.back();
            pending_.pop_back();
            arrive(task);
            if (graph_.nodes.size() + versions_.size() > most_nodes) return std::nullopt;
        }
        for (Node& node : graph_.nodes) {
            node.next = resolved(node.next);
            node.other = resolved(node.other);
        }
        size_frames(graph_, cells_used_, meter_);
        return std::move(graph_);
    }

private:
    // What the compiler knows at a command.
    struct State {
        Control control{};
        Slot slot{};
        std::uint32_t inlined = 0;  // 1 + the index of the inlined call that this is in, or 0

        bool operator==(const State&) const = default;
    };

    struct InlinedCall {
        State after;
        NodeId enter;
    };

    // A node's `next` or `other`, waiting to be filled in.
    struct Edge {
        NodeId from;
        bool other;
    };

    enum class Arrival { flows, joins, jumps };

    struct Task {
        Edge edge;
        State state;
        Arrival arrival;
    };

    struct Version {
        State state;
        NodeId node;
        bool head;
    };

    // Where paths join, a head without a label stands in for whatever node comes next, until this removes it.
    NodeId resolved(NodeId id) {
        const auto is_placeholder = [&](NodeId node) {
            return node != no_node && graph_.nodes[node].action == Action::head && graph_.nodes[node].value == no_label;
        };
        NodeId end = id;
        while (is_placeholder(end)) end = graph_.nodes[end].next;
        while (id != end) id = std::exchange(graph_.nodes[id].next, end);
        return end;
    }

    NodeId add(Node node, const State& state) {
        meter_.spend(32);
        // A function's `enter` must provide the cells that its code counts from the first.
        const std::int32_t cells = node.slot.anchored || node.action == Action::fault ? 1 : node.slot.index + 1;
        if (state.inlined != 0 && node.action != Action::enter) {
            std::uint32_t& provided = graph_.nodes[inlined_calls_[state.inlined - 1].enter].value;
            provided = std::max<std::uint32_t>(provided, cells);
        }
        cells_used_.push_back(static_cast<std::int8_t>(state.inlined == 0 ? cells : 0));
        graph_.nodes.push_back(node);
        return static_cast<NodeId>(graph_.nodes.size() - 1);
    }

    void connect(Edge edge, NodeId to) {
        (edge.other ? graph_.nodes[edge.from].other : graph_.nodes[edge.from].next) = to;
    }

    NodeId append(Edge& edge, Node node, const State& state) {
        const NodeId id = add(node, state);
        connect(edge, id);
        edge = {id, false};
        return id;
    }

    void anchor_here(Edge& edge, State& state) {
        const Slot anchor{true, 0};
        if (state.slot != anchor) append(edge, {.action = Action::set_anchor, .slot = state.slot}, state);
        state.slot = anchor;
    }

    void forget_label(Edge& edge, State& state) {
        if (state.control.cursor != any_label)
            append(edge, {.action = Action::store_label, .value = state.control.cursor}, state);
        state.control.cursor = any_label;
    }

    // Connects the edge to the copy of the code for this state, knowing less each time that there are too many copies.
    void arrive(Task task) {
        auto& [edge, state, arrival] = task;
        if (arrival == Arrival::flows) return follow(edge, state);
        const bool head = arrival == Arrival::jumps;
        if (head && state.slot.anchored) anchor_here(edge, state);
        const std::uint64_t key = std::uint64_t{state.inlined} << 32U | state.control.place.command;
        const std::size_t copies = versions_.count(key);
        const auto connected = [&, edge = &edge, state = &state] {
            const auto [first, last] = versions_.equal_range(key);
            const auto found = std::find_if(first, last, [&](const auto& version) {
                meter_.spend(8);
                return version.second.state == *state && version.second.head == head;
            });
            if (found != last) connect(*edge, found->second.node);
            return found != last;
        };
        if (connected()) return;
        if (copies >= (head ? 4 : 12)) anchor_here(edge, state);
        if (copies >= 24 && !head && state.inlined == 0 && !code_.labels.empty()) forget_label(edge, state);
        if (connected()) return;
        const NodeId node =
            append(edge, {.action = Action::head, .value = head ? state.control.cursor : no_label}, state);
        versions_.emplace(key, Version{state, node, head});
        follow(edge, state);
    }

    // Adds the nodes from here to the next jump or join.
    void follow(Edge edge, State state) {
        // The anchored cells that are known to exist.
        std::int32_t lowest = std::min(state.slot.index, 0);
        std::int32_t highest = std::max(state.slot.index, 0);
        for (std::size_t length = 0;; ++length) {
            const auto [place, cursor] = state.control;
            const Op op = code_.commands[place.command].op;
            const std::optional<Control> next = advance(code_, state.control);
            if (!next) return connect(edge, fault_node(state));
            if (length == 4096) return pending_.push_back({edge, state, Arrival::flows});
            if (std::abs(state.slot.index) + 1 >= Slot::reach) {
                anchor_here(edge, state);
                lowest = highest = 0;
            }
            Slot& slot = state.slot;
            switch (op) {
                case Op::next_cell:
                    if (++slot.index <= highest || !slot.anchored) break;
                    append(edge, {.action = Action::step_right, .slot = {true, highest = slot.index}}, state);
                    break;
                case Op::previous_cell:
                    slot.index = slot.anchored ? slot.index - 1 : std::max(slot.index - 1, 0);
                    if (slot.index >= lowest || !slot.anchored) break;
                    append(edge, {.action = Action::step_left, .slot = {true, lowest = slot.index}}, state);
                    pending_.push_back({{edge.from, true}, {*next, {}, state.inlined}, Arrival::joins});
                    break;
                case Op::first_cell: slot = {}; break;
                case Op::label:
                case Op::first_label: break;
                case Op::next_label:
                case Op::previous_label:
                    if (cursor == any_label)
                        append(edge, {Action::move_label, op, {}, 0, no_node, fault_node(state)}, state);
                    break;
                case Op::dequeue:
                    append(edge, {Action::command, op, slot, 0, no_node, fault_node(state)}, state);
                    break;
                case Op::if_one:
                case Op::if_null:
                    append(edge, {Action::test, op, slot}, state);
                    pending_.push_back(
                        {{edge.from, true}, {{code_.when_false(place), cursor}, slot, state.inlined}, Arrival::joins});
                    state.control.place = Code::when_true(place);
                    continue;
                case Op::otherwise:
                case Op::end_if: return pending_.push_back({edge, {*next, slot, state.inlined}, Arrival::joins});
                case Op::jump: return jump(edge, state);
                case Op::call: return call(edge, state);
                case Op::leave:
                case Op::end_of_file: return leave(edge, state);
                default: append(edge, {Action::command, op, slot}, state);
            }
            state.control = *next;
        }
    }

    NodeId fault_node(const State& state) {
        const Place place = state.control.place;
        return add({.action = Action::fault, .slot = {false, place.open > 0 ? 1 : 0}, .value = place.command}, state);
    }

    Control entry_of(LabelCursor label) const { return {{code_.labels[label], 0}, label}; }

    void jump(Edge edge, State state) {
        if (state.control.cursor != any_label) {
            return pending_.push_back(
                {edge, {entry_of(state.control.cursor), state.slot, state.inlined}, Arrival::jumps});
        }
        anchor_here(edge, state);
        // All such jumps share one node, which keeps the number of edges linear.
        if (unknown_jump_ == no_node) {
            unknown_jump_ = add({.action = Action::jump_unknown}, state);
            for (LabelCursor label = 0; label < code_.labels.size(); ++label) {
                graph_.jump_targets.push_back(add({.action = Action::store_label, .value = label}, state));
                pending_.push_back(
                    {{graph_.jump_targets.back(), false}, {entry_of(label), state.slot}, Arrival::jumps});
            }
        }
        connect(edge, unknown_jump_);
    }

    NodeId function_at(LabelCursor label) {
        if (entries_[label] == no_node) {
            entries_[label] = add({.action = Action::enter}, {});
            pending_.push_back({{entries_[label], false}, {entry_of(label)}, Arrival::jumps});
        }
        return entries_[label];
    }

    bool worth_inlining(LabelCursor label) {
        constexpr std::size_t most_nodes = 20'000;  // beyond that, compile time matters more
        if (label == any_label || graph_.nodes.size() > most_nodes) return false;
        if (!inlinable_[label]) inlinable_[label] = is_small_leaf(code_, label);
        return *inlinable_[label];
    }

    void call(Edge edge, const State& state) {
        const LabelCursor label = state.control.cursor;
        const Slot anchor{state.slot.anchored, 0};
        State after{{state.control.place.following(), label == any_label ? any_label : flow_.results[label]},
                    state.slot};
        if (worth_inlining(label)) {
            append(edge, {.action = Action::call_inline, .slot = anchor}, state);
            const State inside{entry_of(label), {}, static_cast<std::uint32_t>(inlined_calls_.size() + 1)};
            inlined_calls_.push_back({after, append(edge, {.action = Action::enter, .value = 1}, inside)});
            return pending_.push_back({edge, inside, Arrival::jumps});
        }
        for (auto i = graph_.call_targets.size(); label == any_label && i < code_.labels.size(); ++i) {
            graph_.call_targets.push_back(function_at(static_cast<LabelCursor>(i)));
        }
        append(edge,
               {.action = Action::call, .slot = anchor, .other = label == any_label ? no_node : function_at(label)},
               state);
        if (after.control.cursor != no_return) resume(edge, after);
    }

    void leave(Edge edge, State state) {
        if (state.inlined == 0) {
            forget_label(edge, state);
            append(edge, {.action = Action::leave}, state);
            return;
        }
        append(edge, {.action = Action::leave_inline}, state);
        State after = inlined_calls_[state.inlined - 1].after;
        after.control.cursor = state.control.cursor;
        resume(edge, after);
    }

    void resume(Edge edge, const State& after) {
        if (after.slot.anchored) append(edge, {.action = Action::resume}, after);
        pending_.push_back({edge, after, Arrival::joins});
    }

    using Versions = std::unordered_multimap<std::uint64_t, Version, std::hash<std::uint64_t>, std::equal_to<>,
                                             Metered<std::pair<const std::uint64_t, Version>>>;

    const Code& code_;
    const Flow& flow_;
    Meter& meter_;
    Graph graph_;
    MeteredVector<std::int8_t> cells_used_;  // by node, counted from the first cell; 0 inside an inlined call
    MeteredVector<NodeId> entries_;          // by label: its `enter`
    MeteredVector<std::optional<bool>> inlinable_;
    MeteredVector<Task> pending_;
    Versions versions_;  // by inlined call and command
    std::vector<InlinedCall> inlined_calls_;
    NodeId unknown_jump_ = no_node;
};

}  // namespace

std::optional<Graph> build_graph(const Code& code, const Flow& flow, std::size_t most_nodes, Meter& meter) {
    return GraphBuilder(code, flow, meter).run(most_nodes);
}

}  // namespace bitloom::boolx
