#include "languages/boolx/compiler/lower.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cstddef>

#include "languages/boolx/compiler/chains.hpp"
#include "languages/boolx/compiler/wide_loop.hpp"

namespace bitloom::boolx {
namespace {

using ir::Context;
using ir::Label;
using ir::Value;
using Cause = SideExit::Cause;

constexpr ir::Helper refuel{"refuel", [](Context& heap, std::int64_t, std::int64_t) -> std::int64_t {
                                static_cast<CompiledHeap&>(heap).settle();
                                return 0;
                            }};

constexpr ir::Helper grow_cells{"grow_cells", [](Context& heap, std::int64_t bytes, std::int64_t) -> std::int64_t {
                                    static_cast<Heap&>(heap).grow_cells(bytes);
                                    return 0;
                                }};

constexpr ir::Helper reach_cell{"reach_cell", [](Context& context, std::int64_t slot, std::int64_t) -> std::int64_t {
                                    auto& heap = static_cast<Heap&>(context);
                                    heap.extend(heap.pointer - heap.first + (slot + 1) * cell_bytes);
                                    return 0;
                                }};

constexpr ir::Helper trim_frame{"trim_frame", [](Context& context, std::int64_t slot, std::int64_t) -> std::int64_t {
                                    auto& heap = static_cast<Heap&>(context);
                                    heap.trim_frame(heap.pointer + slot * cell_bytes);
                                    return 0;
                                }};

constexpr ir::Helper release_stores{"release_stores", [](Context& heap, std::int64_t, std::int64_t) -> std::int64_t {
                                        static_cast<Heap&>(heap).release_stores();
                                        return 0;
                                    }};

constexpr ir::Helper arrange_queue{.name = "arrange_queue",
                                   .function = [](Context& heap, std::int64_t wanted, std::int64_t) -> std::int64_t {
                                       return static_cast<Heap&>(heap).arrange_queue(wanted) ? 1 : 0;
                                   },
                                   .touches_cells = false};

class Lowering {
public:
    Lowering(const Graph& graph, const MeteredVector<Facts>& facts, const WideLoops& loops, std::size_t labels,
             MeteredVector<Place>& continuations, const CompiledHeap& heap)
        : graph_(graph),
          tuning_(graph.tuning),
          facts_(facts),
          label_count_(labels),
          heap_(heap),
          loops_(loops),
          builder_(heap, refuel),
          exits_(builder_),
          cells_(builder_, heap, exits_),
          labels_(graph.nodes.size()),
          lowered_(graph.nodes.size()),
          continuations_(continuations),
          first_continuation_(continuations.size()) {}

    Lowered run() {
        prepare();
        std::vector<Label> entries;
        for (const Entry& entry : graph_.entries) entries.push_back(target(entry.head));
        facts_[0].reachable ? lower_from(0) : builder_.dispatch(builder_.member(heap_.entry), entries);
        for (std::reverse(pending_.begin(), pending_.end()); !pending_.empty();) {
            const NodeId id = pending_.back();
            pending_.pop_back();
            if (!lowered_[id]) lower_from(id);
        }
        if (shared_return_) {
            builder_.place(*shared_return_);
            builder_.dispatch(returning_to_, returns_);
        }
        return {builder_.finish(), std::move(exits_.list), std::move(plans_)};
    }

private:
    // Gives labels to the nodes that several edges lead to, and numbers to the calls.
    void prepare() {
        std::vector<bool> reached(graph_.nodes.size());
        for (NodeId id = 0; id < graph_.nodes.size(); ++id) {
            const Node& node = graph_.nodes[id];
            if (!facts_[id].reachable) continue;
            graph_.for_each_successor(node, [&](NodeId to) {
                if (reached[to] || graph_.nodes[to].action == Action::head) label_of(to);
                reached[to] = true;
            });
            if (node.action != Action::call) continue;
            call_numbers_[id] = continuations_.size();
            continuations_.push_back(node.state.control.place);
            returns_.push_back(builder_.label());
        }
    }

    Label label_of(NodeId id) { return labels_[id] ? *labels_[id] : *(labels_[id] = builder_.label()); }
    Label plain_label_of(NodeId head) {
        return plain_labels_.contains(head) ? plain_labels_.at(head) : plain_labels_[head] = builder_.label();
    }

    Label target(NodeId id) {
        pending_.push_back(id);
        return label_of(id);
    }

    // Lays nodes out one after the other for as long as control can fall through. Heads spend fuel, and so does every
    // so many nodes' worth of straight code.
    void lower_from(NodeId id) {
        for (; id != no_node; id = lower_node(id, graph_.nodes[id])) {
            if (lowered_[id]) return builder_.jump(label_of(id));
            assert(facts_[id].reachable);
            lowered_[id] = true;
            const auto place = [&] {
                if (labels_[id]) builder_.place(*labels_[id]);
            };
            graph_.nodes[id].action == Action::exit ? builder_.aside(place) : place();
            cells_.assume(facts_[id]);
            if (++unpaid_ == tuning_.nodes_per_spend) builder_.spend(std::exchange(unpaid_, 0));
        }
    }

    // Returns the node that control falls into, if any.
    NodeId lower_node(NodeId id, const Node& node) {
        switch (node.action) {
            case Action::command: cells_.command(node); break;
            case Action::test: builder_.branch(!cells_.test(node), target(node.other)); break;
            case Action::chain: chain_end_ = lower_chain(node, graph_, builder_, cells_, exits_); break;
            case Action::choose:
                // The next choice comes first, while the chain's end is at hand.
                builder_.branch(chain_end_.takes(node.value), target(node.next));
                return node.other;
            case Action::head: return head(id, node);
            case Action::exit: exits_.take(node.state, Cause::unexplored); break;
            case Action::call: return call(id, node);
            case Action::enter: enter(static_cast<std::int32_t>(node.value)); break;
            case Action::leave: leave(node); break;
            case Action::enter_inlined:
            case Action::leave_inlined:
                pass_inlined(graph_.calls[node.value], node.action == Action::enter_inlined);
                break;
            case Action::spill_queue: cells_.spill_queue(node.state.queued); break;
            case Action::check_queue: check_queue(node); break;
            default: node.action <= Action::step_left ? move_among_cells(node, facts_[id]) : move_among_labels(node);
        }
        return node.next;
    }

    void make_sure_of(Slot slot) {
        builder_.rarely(!below(cells_.address(slot), builder_.member(heap_.top)),
                        [&] { builder_.call(reach_cell, slot.index); });
    }

    void move_among_cells(const Node& node, const Facts& facts) {
        const Value first = builder_.member(heap_.first);
        const std::int32_t index = node.slot.index;
        // Even an edge that the facts rule out is lowered, since a call beyond it has a place in the table of returns.
        const std::optional<Label> stopped = node.other != no_node ? std::optional(target(node.other)) : std::nullopt;
        if (node.action == Action::move_anchor)
            return builder_.update(builder_.pointer(), ir::Op::add, index * cell_bytes);
        if (node.action == Action::rewind) return builder_.assign(builder_.pointer(), first);
        if (node.action == Action::check_cell) {
            const Slot supposed_first{false, index - static_cast<std::int32_t>(node.value)};
            exits_.take_if(cells_.address(supposed_first) != first, node.state, Cause::unexplored);
            builder_.update(builder_.pointer(), ir::Op::add, supposed_first.index * cell_bytes);
        } else if (index > facts.rightmost) {
            make_sure_of(node.slot);
        } else if (index < facts.leftmost) {
            const ir::Test outside = cells_.address(node.slot) < first;
            stopped ? builder_.branch(outside, *stopped) : exits_.take_if(outside, node.state, Cause::irregular);
        }
    }

    void move_among_labels(const Node& node) {
        const Value cursor = builder_.member(heap_.label_cursor);
        if (node.action == Action::store_label) return builder_.assign(cursor, node.value);
        if (node.action == Action::check_label)
            return exits_.take_if(cursor != node.value, node.state, Cause::unexplored);
        if (node.action == Action::move_label) {
            const Value moved = node.op == Op::next_label ? cursor + node.value : cursor - node.value;
            exits_.take_if(!below(moved, label_count_), node.state, Cause::unexplored);
            return builder_.assign(cursor, moved);
        }
        const Label elsewhere = builder_.label();
        std::vector<Label> labels;
        labels.reserve(graph_.jump_targets.size());
        for (const NodeId to : graph_.jump_targets) labels.push_back(to == no_node ? elsewhere : target(to));
        builder_.dispatch(cursor, labels);
        builder_.aside([&] {
            builder_.place(elsewhere);
            exits_.take(node.state, Cause::jump);
        });
    }

    void check_queue(const Node& node) {
        const auto wanted = static_cast<std::int32_t>(node.value);
        const Value queued = builder_.member(heap_.queued);
        builder_.rarely(queued != wanted, [&] {
            exits_.take_if(builder_.call(arrange_queue, wanted) == 0, node.state, Cause::unexplored);
        });
    }

    WideEntrances entrances_of(const Transducer& loop) {
        WideEntrances entrances;
        if (loop.forgetful) entrances.label = graph_.nodes[*loop.forgetful].value;
        const bool starts_forgetful = loop.forgetful && graph_.nodes[loop.heads[0]].state.control.cursor == any_label;
        for (const NodeId id : loop.heads) {
            const Node& head = graph_.nodes[id];
            entrances.heads.push_back({target(id), plain_label_of(id), &facts_[id]});
            entrances.has_long_values = entrances.has_long_values || (tuning_.bulk && head.irregular);
            entrances.expects_label = entrances.expects_label || (starts_forgetful && head.value == no_label);
        }
        return entrances;
    }

    NodeId head(NodeId id, const Node& node) {
        if (node.value != no_label) builder_.comment(fmt::format("label {}", node.value));
        builder_.spend(std::exchange(unpaid_, 0) + 4);
        if (const auto loop = loops_.find(id); loop != loops_.end()) {
            WideEntrances entrances = entrances_of(loop->second.transducer);
            entrances.peeled = id != loop->second.transducer.heads[0];
            lower_wide_loop(loop->second, entrances, plans_, builder_, cells_, heap_);
            if (entrances.peeled) return no_node;
        }
        builder_.place(plain_label_of(id));
        return node.next;
    }

    void pass_inlined(const InlinedCall& call, bool enters) {
        if (enters) builder_.comment(fmt::format("inlined call of label {}", call.label));
        for (Slot slot{true, call.first}; slot.index < call.first + call.cells; ++slot.index) {
            enters ? cells_.make_null(slot) : cells_.discard(slot);
        }
        for (Slot slot{true, call.first}; !enters && call.has_long_values && slot.index < call.first + call.cells;
             ++slot.index)
            cells_.release(slot);
    }

    Value record(std::size_t member) { return builder_.pointer().at(static_cast<std::int64_t>(member) - cell_bytes); }

    // Of the two tests, the one that is likelier to fail comes first.
    void trim_if_deep(const Node& call) {
        const Value first = builder_.member(heap_.first);
        const auto is_deep = [&] { return !below(first, builder_.member(heap_.deep)); };
        const auto is_large = [&] { return builder_.member(heap_.top) - first > tuning_.few_cells * cell_bytes; };
        const bool needs_few = !call.state.roams && static_cast<std::int32_t>(call.value) <= tuning_.few_cells;
        builder_.rarely(needs_few ? is_large() : is_deep(), [&] {
            builder_.when(needs_few ? is_deep() : is_large(),
                          [&] { builder_.call(trim_frame, call.state.slot.index); });
        });
    }

    // Writes the call's record, and moves the pointer to the callee's first cell. The return finds it on the caller's.
    NodeId call(NodeId id, const Node& node) {
        trim_if_deep(node);
        const Value first = builder_.member(heap_.first);
        const Value top = builder_.copy(builder_.member(heap_.top));
        const Value caller_bytes = top - first;
        const Value current_bytes =
            node.state.roams ? builder_.pointer() - first : Value(node.state.slot.index * cell_bytes);
        builder_.assign(builder_.pointer(), ir::Op::add, top, cell_bytes);
        builder_.assign(first, builder_.pointer());
        builder_.assign(record(offsetof(CallRecord, continuation)), call_numbers_.at(id));
        builder_.assign(record(offsetof(CallRecord, caller_bytes)), caller_bytes);
        builder_.assign(record(offsetof(CallRecord, current_bytes)), current_bytes);
        builder_.jump(target(node.other));

        builder_.place(returns_[call_numbers_.at(id) - first_continuation_]);
        // Growing the frame overwrites the record.
        const Value current = node.state.roams
                                  ? builder_.copy(builder_.member(heap_.top).at(offsetof(CallRecord, current_bytes)))
                                  : Value(0);
        const Slot last{false, static_cast<std::int32_t>(node.value) - 1};
        if (last.index >= tuning_.few_cells && last.index > node.state.slot.index) make_sure_of(last);
        if (node.state.roams) builder_.update(builder_.pointer(), ir::Op::add, current);
        return node.next;
    }

    void enter(std::int32_t count) {
        const std::int64_t bytes = count * cell_bytes;
        const Value end = builder_.pointer() + bytes;
        builder_.assign(builder_.member(heap_.top), end);
        builder_.rarely(below(builder_.member(heap_.limit), end), [&] { builder_.call(grow_cells, bytes); });
        for (Slot slot; slot.index < count; ++slot.index) cells_.make_null(slot);
    }

    void leave(const Node& node) {
        if (returns_.empty()) return exits_.take(node.state, Cause::foreign_return);
        const Value first = node.state.roams ? builder_.copy(builder_.member(heap_.first)) : builder_.pointer();
        const Value call = first.at(offsetof(CallRecord, continuation) - cell_bytes) - first_continuation_;
        exits_.take_if(!below(call, returns_.size()), node.state, Cause::foreign_return);
        builder_.assign(builder_.pointer(), first);
        for (Slot slot; slot.index < tuning_.most_discarded; ++slot.index) cells_.discard(slot);
        builder_.rarely(!below(builder_.member(heap_.highest_store), builder_.pointer()),
                        [&] { builder_.call(release_stores); });
        const Value top = builder_.pointer() - cell_bytes;
        builder_.assign(builder_.member(heap_.top), top);
        builder_.assign(builder_.pointer(), ir::Op::subtract, top, record(offsetof(CallRecord, caller_bytes)));
        builder_.assign(builder_.member(heap_.first), builder_.pointer());
        builder_.spend(4);
        if (returns_.size() <= tuning_.most_in_own_table) return builder_.dispatch(call, returns_);
        if (!shared_return_) {
            shared_return_ = builder_.label();
            returning_to_ = builder_.temporary();
        }
        builder_.assign(returning_to_, call);
        builder_.jump(*shared_return_);
    }

    const Graph& graph_;
    const Tuning& tuning_;
    const MeteredVector<Facts>& facts_;
    std::size_t label_count_;
    const CompiledHeap& heap_;
    const WideLoops& loops_;
    ir::Builder builder_;
    SideExits exits_;
    Cells cells_;
    std::deque<BulkPlan> plans_;
    std::vector<std::optional<Label>> labels_;  // by node
    std::map<NodeId, Label> plain_labels_;      // by head: after its word-wide part
    std::vector<bool> lowered_;
    std::vector<NodeId> pending_;
    int unpaid_ = 0;
    ChainEnd chain_end_;

    MeteredVector<Place>& continuations_;
    std::size_t first_continuation_;
    std::map<NodeId, std::size_t> call_numbers_;
    std::vector<Label> returns_;
    std::optional<Label> shared_return_;
    Value returning_to_;
};

}  // namespace

void CompiledHeap::settle() {
    const std::int64_t used = tuning.fuel_per_fill - std::exchange(fuel, tuning.fuel_per_fill);
    spent += used;
    runtime.meter.spend(used);
}

Lowered lower(const Graph& graph, const MeteredVector<Facts>& facts, const WideLoops& loops, std::size_t labels,
              MeteredVector<Place>& continuations, const CompiledHeap& heap) {
    return Lowering(graph, facts, loops, labels, continuations, heap).run();
}

}  // namespace bitloom::boolx
