// The builder's labels, jumps, calls and returns.

#include "languages/boolx/graph/builder.hpp"

namespace bitloom::boolx {

// `outer` is any state in the same function.
State GraphBuilder::state_at(std::uint32_t label, const Situation& situation, const State& outer) const {
    const bool roams = situation.cell == Situation::any || situation.cell >= tuning_.most_fixed_cells;
    return {{{code_.labels[label], 0}, situation.cursor},
            {outer.call != 0, roams ? 0 : first_slot(outer) + situation.cell},
            roams,
            outer.call,
            queued_for(situation.queued)};
}

// The path is at the label, with no condition open.
void GraphBuilder::arrive(Tip tip, std::uint32_t label) {
    const State& state = tip.state;
    LabelProfile& profile = profile_.labels[label];
    if (!wanted_) {
        const std::optional<Situation> before = profile.habit.usual();
        profile.habit.see(
            {state.control.cursor, state.roams ? Situation::any : state.slot.index - first_slot(state), state.queued});
        outdated_ = outdated_ || (before && before != profile.habit.usual());
    }
    if (!profile.habit.usual() || (wanted_ && state.call == 0 && !wanted_(label))) return exit(tip);

    const auto known = heads_.find(key_of(state));
    State expected =
        known != heads_.end() ? graph_.nodes[known->second].state : state_at(label, *profile.habit.usual(), state);
    if (state.call != 0) {
        // The queue's length is the caller's business, so the profile may know less of it than is known here.
        if (known == heads_.end()) expected.queued = state.queued;
        if (expected.roams || (expected.queued != state.queued && expected.queued != Heap::in_ring)) {
            refuse_inlining(state);
            return exit(tip);
        }
    }
    if (!conform(tip, expected)) return exit(tip);
    if (known != heads_.end()) return connect(tip, known->second);

    const NodeId head = append(tip, {.action = Action::head, .irregular = profile.has_long_values, .value = label});
    heads_.emplace(key_of(state), head);
    if (state.call == 0) graph_.entries.push_back({label, head});
    ++tip.state.control.place.command;
    pending_.push_back(tip);
}

// Adds what it takes to get to the expected state. Returns false if that is sure not to be the case.
bool GraphBuilder::conform(Tip& tip, const State& expected) {
    State& state = tip.state;
    LabelCursor& cursor = state.control.cursor;
    if (expected.control.cursor == any_label) forget_label(tip);
    if (cursor == any_label && expected.control.cursor != any_label) {
        append(tip, {.action = Action::check_label, .value = expected.control.cursor});
        cursor = expected.control.cursor;
    }
    if (expected.roams) anchor_here(tip);
    if (state.roams && !expected.roams) {
        append(tip, {.action = Action::check_cell,
                     .slot = state.slot,
                     .value = static_cast<std::uint32_t>(expected.slot.index)});
        state.slot = expected.slot;
        state.roams = false;
    }
    if (expected.queued == Heap::in_ring) spill_queue(tip);
    if (state.queued == Heap::in_ring && expected.queued != Heap::in_ring) {
        append(tip, {.action = Action::check_queue, .value = static_cast<std::uint32_t>(expected.queued)});
        state.queued = expected.queued;
    }
    return state == expected;
}

void GraphBuilder::jump(Tip tip) {
    auto& [place, cursor] = tip.state.control;
    if (cursor != any_label) {
        place = {code_.labels[cursor], 0};
        return arrive(tip, cursor);
    }
    if (tip.state.call != 0) {
        refuse_inlining(tip.state);
        return exit(tip);
    }
    // All such jumps share one node, which keeps the number of edges linear.
    anchor_here(tip);
    spill_queue(tip);
    if (unknown_jump_ != no_node) return connect(tip, unknown_jump_);
    unknown_jump_ = append(tip, {Action::jump_unknown});
    graph_.jump_targets.assign(code_.labels.size(), no_node);
    for (std::uint32_t label = 0; label < code_.labels.size(); ++label) {
        meter_.spend();
        if (wanted_ && !wanted_(label)) continue;
        graph_.jump_targets[label] = static_cast<NodeId>(graph_.nodes.size());
        graph_.nodes.push_back({.action = Action::head, .value = no_label});
        pending_.push_back({graph_.jump_targets[label], false, {{{code_.labels[label], 0}, label}, {}, true}});
    }
}

void GraphBuilder::refuse_inlining(const State& state) {
    for (State inner = state; inner.call != 0; inner = call_of(inner).caller) {
        outdated_ = outdated_ || !std::exchange(profile_.labels[call_of(inner).label].needs_frame, true);
    }
}

bool GraphBuilder::can_inline(const State& caller) {
    const LabelCursor label = caller.control.cursor;
    if (!tuning_.inlining || label == any_label || profile_.labels[label].needs_frame) return false;
    std::int32_t depth = 0;
    for (State outer = caller; outer.call != 0; outer = call_of(outer).caller) {
        if (call_of(outer).label == label || ++depth == tuning_.most_inlined_calls) return false;
    }
    return true;
}

void GraphBuilder::call(Tip tip) {
    const LabelCursor label = tip.state.control.cursor;
    if (label != any_label && wanted_ && !profile_.labels[label].habit.usual()) return exit(tip);
    if (can_inline(tip.state)) {
        const std::int32_t first = tip.state.call == 0 ? 0 : first_slot(tip.state) + Heap::cells_per_inlined_call;
        append(tip, {.action = Action::enter_inlined, .value = static_cast<std::uint32_t>(graph_.calls.size())});
        graph_.calls.push_back({tip.state, label, first});
        tip.state = {
            tip.state.control, {true, first}, false, static_cast<std::uint32_t>(graph_.calls.size()), tip.state.queued};
        return jump(tip);
    }
    if (tip.state.call != 0) {
        refuse_inlining(tip.state);
        return exit(tip);
    }
    if (tip.state.roams) anchor_here(tip);
    append(tip, {Action::call});
    Tip callee{tip.from, true, {tip.state.control, {}, false, 0, tip.state.queued}};
    append(callee, {Action::enter});
    jump(callee);
    resume(tip);
}

// After a call. The function has left the label cursor in the heap, and Heap::queued says where the queue is.
void GraphBuilder::resume(Tip tip) {
    const auto seen = profile_.returns.find(tip.state.control.place.command);
    const Situation usual = seen != profile_.returns.end() ? *seen->second.usual() : Situation{};
    tip.state.control = {tip.state.control.place.following(), any_label};
    if (wanted_ && seen == profile_.returns.end()) return exit(tip);
    const std::int32_t queued = queued_for(usual.queued);
    append(tip, {.action = Action::check_queue, .value = static_cast<std::uint32_t>(queued)});
    tip.state.queued = queued;
    if (usual.cursor != any_label) append(tip, {.action = Action::check_label, .value = usual.cursor});
    tip.state.control.cursor = usual.cursor;
    join(tip);
}

void GraphBuilder::leave(Tip tip) {
    if (tip.state.call == 0) {
        forget_label(tip);
        append(tip, {Action::leave});
        return;
    }
    append(tip, {.action = Action::leave_inlined, .value = tip.state.call - 1});
    State after = call_of(tip.state).caller;
    after.control = {after.control.place.following(), tip.state.control.cursor};
    after.queued = tip.state.queued;
    tip.state = after;
    join(tip);
}

}  // namespace bitloom::boolx
