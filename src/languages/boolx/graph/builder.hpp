// Makes a Graph. graph.cpp follows straight commands; transfers.cpp has labels, jumps and calls.

#pragma once

#include <optional>
#include <unordered_map>

#include "languages/boolx/graph/graph.hpp"

namespace bitloom::boolx {

class GraphBuilder {
public:
    // Without `wanted` it takes every label, and guesses where a run would have told.
    GraphBuilder(const Code& code, Profile& profile, std::function<bool(std::uint32_t)> wanted, const Tuning& tuning,
                 Meter& meter);

    // Nothing if it has learnt something that calls for a fresh start.
    std::optional<Graph> build(const State& start, bool last_try);

    State state_at(std::uint32_t label, const Situation& situation, const State& outer) const;

private:
    // The end of a path so far: a node's `next` or `other`, waiting to be filled in, and what is known there.
    struct Tip {
        NodeId from;
        bool other;
        State state;
    };

    // A place where paths have met, in one state.
    struct Version {
        State state;
        NodeId node;
    };

    // graph.cpp
    NodeId append(Tip& tip, Node node);
    void connect(const Tip& tip, NodeId to);
    void exit(Tip tip) { append(tip, {Action::exit}); }
    NodeId resolved(NodeId id);
    void follow(Tip tip);
    bool take(Tip& tip, Op op);
    bool move(Tip& tip, Op op);
    bool select_label(Tip& tip, Op op);
    bool work_on_cell(Tip& tip, Op op);
    bool test(Tip& tip, Op op);
    void join(Tip tip);
    void anchor_here(Tip& tip);
    void forget_label(Tip& tip);
    void spill_queue(Tip& tip);

    // transfers.cpp
    void arrive(Tip tip, std::uint32_t label);
    bool conform(Tip& tip, const State& expected);
    void jump(Tip tip);
    void call(Tip tip);
    bool can_inline(const State& caller);
    void resume(Tip tip);
    void leave(Tip tip);
    // As State::queued, for a queue that is known to have this length.
    std::int32_t queued_for(std::int32_t length) const {
        return tuning_.queue_cache && length <= tuning_.most_cached ? length : Heap::in_ring;
    }
    // Gives up on inlining the calls that the state is in.
    void refuse_inlining(const State& state);
    InlinedCall& call_of(const State& state) { return graph_.calls[state.call - 1]; }
    std::int32_t first_slot(const State& state) const {
        return state.call == 0 ? 0 : graph_.calls[state.call - 1].first;
    }
    static std::uint64_t key_of(const State& state) {
        return std::uint64_t{state.call} << 32U | state.control.place.command;
    }

    template <typename Map>
    using MeteredEntry = Metered<std::pair<const std::uint64_t, Map>>;

    const Code& code_;
    Profile& profile_;
    std::function<bool(std::uint32_t)> wanted_;
    const Tuning& tuning_;
    Meter& meter_;
    Graph graph_;
    MeteredVector<Tip> pending_;
    // Both by key_of().
    std::unordered_multimap<std::uint64_t, Version, std::hash<std::uint64_t>, std::equal_to<>, MeteredEntry<Version>>
        joins_;
    std::unordered_map<std::uint64_t, NodeId, std::hash<std::uint64_t>, std::equal_to<>, MeteredEntry<NodeId>> heads_;
    NodeId unknown_jump_ = no_node;
    bool outdated_ = false;
};

}  // namespace bitloom::boolx
