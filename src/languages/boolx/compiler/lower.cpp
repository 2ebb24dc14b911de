#include "languages/boolx/compiler/lower.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstddef>

#include "languages/boolx/compiler/cells.hpp"
#include "languages/boolx/wide/emit.hpp"

namespace bitloom::boolx {
namespace {

using ir::Context;
using ir::Label;
using ir::Value;

constexpr ir::Helper refuel{"refuel", [](Context& heap, std::int64_t, std::int64_t) -> std::int64_t {
                                heap.runtime.meter.poll();
                                heap.fuel = static_cast<Heap&>(heap).fuel_per_poll;
                                return 0;
                            }};

constexpr ir::Helper grow_cells{"grow_cells", [](Context& heap, std::int64_t bytes, std::int64_t) -> std::int64_t {
                                    static_cast<Heap&>(heap).grow_cells(bytes);
                                    return 0;
                                }};

constexpr ir::Helper append_cell{"append_cell", [](Context& heap, std::int64_t, std::int64_t) -> std::int64_t {
                                     static_cast<Heap&>(heap).append_cell();
                                     return 0;
                                 }};

constexpr ir::Helper release_stores{"release_stores", [](Context& heap, std::int64_t, std::int64_t) -> std::int64_t {
                                        static_cast<Heap&>(heap).release_stores();
                                        return 0;
                                    }};

// `place` is twice the command's index, plus 1 if a condition is open.
constexpr ir::Helper report_fault{
    "fault", [](Context&, std::int64_t code, std::int64_t place) -> std::int64_t {
        fault_at(*ir::pointer_to<const Code>(code),
                 {static_cast<std::uint32_t>(place / 2), static_cast<std::uint32_t>(place % 2)});
    }};

class Lowering {
public:
    Lowering(const Code& code, const Graph& graph, WideHeap& heap)
        : code_(code),
          graph_(graph),
          heap_(heap),
          meter_(heap.runtime.meter),
          facts_(find_facts(graph, meter_)),
          loops_(find_wide_loops(graph, facts_, meter_)),
          builder_(heap, refuel),
          cells_(builder_, heap),
          entrances_(graph.nodes.size(), 0, meter_),
          lowered_(graph.nodes.size(), false, meter_),
          pending_(meter_) {}

    ir::Function run() {
        // A node's label has the node's number. The label after a head's word-wide part comes a graph's length later.
        for (std::size_t i = 0; i < 2 * graph_.nodes.size(); ++i) builder_.label();
        const Label end = builder_.label();
        count_entrances(end);
        lower_from(0);
        for (const NodeId target : graph_.call_targets) pending_.push_back(target);
        while (!pending_.empty()) {
            const NodeId id = pending_.back();
            pending_.pop_back();
            if (!lowered_[id]) lower_from(id);
        }
        builder_.place(end);
        builder_.leave(0);
        return builder_.finish();
    }

private:
    static Label label_of(NodeId id) { return Label{id}; }
    Label plain_label_of(NodeId head) const { return Label{head + static_cast<NodeId>(graph_.nodes.size())}; }

    void count_entrances(Label end) {
        std::vector<Label> continuations{end};
        for (NodeId id = 0; id < graph_.nodes.size(); ++id) {
            const Node& node = graph_.nodes[id];
            if (!facts_[id].reachable) continue;
            // A word-wide loop may enter any of its heads, and only a function's first can be in none.
            graph_.for_each_successor(node, [&](NodeId to) {
                entrances_[to] += graph_.nodes[to].action == Action::head && node.action != Action::enter ? 2 : 1;
            });
            if (node.action != Action::call || node.next == no_node) continue;
            continuation_numbers_[id] = continuations.size();
            continuations.push_back(label_of(node.next));
        }
        const auto labels_of = [](const MeteredVector<NodeId>& nodes) {
            std::vector<Label> labels(nodes.size());
            std::transform(nodes.begin(), nodes.end(), labels.begin(), label_of);
            return labels;
        };
        returns_ = builder_.table(std::move(continuations));
        jumps_ = builder_.table(labels_of(graph_.jump_targets));
        calls_ = builder_.table(labels_of(graph_.call_targets));
    }

    // Lays nodes out one after the other for as long as control can fall through.
    void lower_from(NodeId id) {
        for (bool joins = true; id != no_node; joins = false) {
            joins = joins || entrances_[id] > 1;
            if (joins) cells_.forget();
            if (lowered_[id]) return builder_.jump(label_of(id));
            if (joins) builder_.place(label_of(id));
            lowered_[id] = true;
            cells_.assume(facts_[id]);
            id = lower_node(id, graph_.nodes[id]);
        }
    }

    Label target(NodeId id) {
        pending_.push_back(id);
        return label_of(id);
    }

    void branch(const ir::Test& test, NodeId to) {
        cells_.flush();
        builder_.branch(test, target(to));
    }

    // Returns the node that control falls into, if any.
    NodeId lower_node(NodeId id, const Node& node) {
        const Value anchor = builder_.member(heap_.anchor);
        const Value label_cursor = builder_.member(heap_.label_cursor);
        switch (node.action) {
            case Action::command:
                if (node.op == Op::dequeue) {
                    fault_if(builder_.member(heap_.queue_head) == builder_.member(heap_.queue_tail), node.other);
                }
                cells_.command(node.op, node.slot);
                break;
            case Action::test: branch(!cells_.test(node.op, node.slot), node.other); break;
            case Action::head: head(id, node); break;
            case Action::set_anchor:
                cells_.forget();
                builder_.assign(anchor, cells_.address(node.slot));
                cells_.forget();
                break;
            case Action::step_right:
                cells_.flush();
                builder_.rarely(cells_.address(node.slot) == builder_.member(heap_.top),
                                [&] { builder_.call(append_cell); });
                cells_.forget();
                break;
            case Action::step_left: branch(below(cells_.address(node.slot), builder_.pointer()), node.other); break;
            case Action::store_label: builder_.assign(label_cursor, node.value); break;
            case Action::move_label:
                builder_.update(label_cursor, ir::Op::add, node.op == Op::next_label ? 1 : -1);
                fault_if(!below(label_cursor, code_.labels.size()), node.other);
                break;
            case Action::jump_unknown:
                cells_.flush();
                for (const NodeId to : graph_.jump_targets) target(to);
                builder_.dispatch(label_cursor, jumps_);
                break;
            case Action::call: call(id, node); return no_node;
            case Action::call_inline: open_frame(node.slot.anchored); break;
            case Action::enter: enter(node.value); break;
            case Action::leave:
                builder_.spend(1);
                builder_.dispatch(close_frame().at(offsetof(CallRecord, continuation)), returns_);
                break;
            case Action::leave_inline: close_frame(); break;
            case Action::resume:
                builder_.assign(anchor, ir::Op::add, builder_.pointer(),
                                builder_.member(heap_.top).at(offsetof(CallRecord, anchor_bytes)));
                break;
            case Action::fault:
                cells_.discard();
                raise(node);
                builder_.leave(0);
                break;
        }
        return node.next;
    }

    void raise(const Node& fault) {
        builder_.call(report_fault, ir::address_of(&code_), 2 * std::int64_t{fault.value} + fault.slot.index);
    }

    void fault_if(const ir::Test& test, NodeId fault) {
        builder_.rarely(test, [&] { raise(graph_.nodes[fault]); });
    }

    void head(NodeId id, const Node& node) {
        if (node.value != no_label) builder_.remark(fmt::format("label {}", node.value));
        builder_.spend(1);
        if (entrances_[id] == 1) return;
        if (const auto loop = loops_.find(id); loop != loops_.end()) {
            std::vector<HeadLabels> heads;
            for (const NodeId head : loop->second.transducer.heads)
                heads.push_back({target(head), plain_label_of(head)});
            emit_wide_loop(loop->second, heads, builder_, cells_, heap_);
        }
        cells_.forget();
        builder_.place(plain_label_of(id));
    }

    // Writes the call's record, and moves the pointer to the callee's first cell.
    Value open_frame(bool anchored) {
        cells_.forget();
        const Value pointer = builder_.pointer();
        const Value record = builder_.copy(builder_.member(heap_.top));
        builder_.assign(record.at(offsetof(CallRecord, caller_bytes)), record - pointer);
        if (anchored)
            builder_.assign(record.at(offsetof(CallRecord, anchor_bytes)), builder_.member(heap_.anchor) - pointer);
        builder_.assign(pointer, ir::Op::add, record, cell_bytes);
        return record;
    }

    void call(NodeId id, const Node& node) {
        builder_.assign(open_frame(node.slot.anchored).at(offsetof(CallRecord, continuation)),
                        continuation_numbers_[id]);
        if (node.next != no_node) target(node.next);
        if (node.other == no_node) return builder_.dispatch(builder_.member(heap_.label_cursor), calls_);
        builder_.jump(target(node.other));
    }

    void enter(std::uint32_t count) {
        const Value top = builder_.member(heap_.top);
        const std::int64_t bytes = count * cell_bytes;
        const Value end = builder_.pointer() + bytes;
        builder_.assign(top, end);
        builder_.rarely(below(builder_.member(heap_.limit), end), [&] { builder_.call(grow_cells, bytes); });
        cells_.make_null(static_cast<std::int32_t>(count));
    }

    // Moves the pointer back to the caller's first cell, and returns the call's record.
    Value close_frame() {
        cells_.discard();
        const Value pointer = builder_.pointer();
        builder_.rarely(!below(builder_.member(heap_.highest_store), pointer), [&] { builder_.call(release_stores); });
        const Value record = pointer - cell_bytes;
        builder_.assign(builder_.member(heap_.top), record);
        builder_.assign(pointer, ir::Op::subtract, record, record.at(offsetof(CallRecord, caller_bytes)));
        return record;
    }

    const Code& code_;
    const Graph& graph_;
    WideHeap& heap_;
    Meter& meter_;
    MeteredVector<Facts> facts_;
    std::map<NodeId, WideLoop> loops_;
    ir::Builder builder_;
    Cells cells_;
    MeteredVector<std::uint32_t> entrances_;  // by node: how many edges lead to it
    MeteredVector<bool> lowered_;
    MeteredVector<NodeId> pending_;
    std::map<NodeId, std::size_t> continuation_numbers_;  // by call
    std::uint32_t returns_ = 0;                           // tables of labels
    std::uint32_t jumps_ = 0;
    std::uint32_t calls_ = 0;
};

}  // namespace

std::optional<ir::Function> lower(const Code& code, WideHeap& heap) {
    constexpr std::size_t most_nodes = 300'000;  // a few tenths of a second of compiling
    Meter& meter = heap.runtime.meter;
    if (code.commands.size() > 4 * most_nodes) return std::nullopt;
    const std::optional<Flow> flow = analyse_flow(code, meter);
    if (!flow) return std::nullopt;
    auto graph = build_graph(code, *flow, most_nodes, meter);
    if (!graph) return std::nullopt;
    split_unrolled_loops(*graph, meter);
    // Fuel is spent by the label, and at most the whole graph runs between two of them.
    heap.fuel = heap.fuel_per_poll = static_cast<std::int64_t>(16 * Meter::fuel_per_poll / graph->nodes.size());
    return Lowering(code, *graph, heap).run();
}

}  // namespace bitloom::boolx
