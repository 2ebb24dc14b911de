// The program with its cursors resolved. The compiler follows the commands knowing the label cursor, the open
// conditions and the current cell, so that `> < | / \ $ ! ;` leave nothing behind, a jump becomes an edge, and every
// other command names its cell.
//
// Text that is reached in several states is copied for each. When there are too many, as in a loop that walks along the
// cells, the next copy counts its cells from the *anchor*, which is set at run time.

#pragma once

#include <cstdint>
#include <optional>

#include "languages/boolx/flow.hpp"
#include "runtime/memory.hpp"

namespace bitloom::boolx {

using NodeId = std::uint32_t;
constexpr NodeId no_node = UINT32_MAX;

constexpr std::uint32_t no_label = UINT32_MAX;

// A cell of the running function.
struct Slot {
    static constexpr std::int32_t reach = 32;  // indices stay nearer to 0 than this

    bool anchored = false;  // whether `index` counts from the anchor, rather than from the first cell
    std::int32_t index = 0;

    bool operator==(const Slot&) const = default;
};

// Control goes on to `next` unless something else is said.
enum class Action : std::uint8_t {
    command,       // `op` on `slot`; a `&` that finds the queue empty goes to `other`
    test,          // `op` on `slot`; if false, goes to `other`
    head,          // label `value`, reached by a jump or a call, or no_label; every loop has one
    set_anchor,    // to `slot`
    step_right,    // makes sure that `slot`, which follows a cell that exists, exists too
    step_left,     // goes to `other` if `slot` lies before the first cell
    store_label,   // the label cursor is `value`, and from here on only the run knows
    move_label,    // `op` on that label cursor; goes to `other` if it runs off
    jump_unknown,  // goes to Graph::jump_targets[label cursor]
    call,          // goes to `other`, or without one to Graph::call_targets[label cursor]; the return comes to `next`
    call_inline,   // a call whose return is an edge like any other
    enter,         // gives a function `value` null cells
    leave,         // returns
    leave_inline,  // ends such a call
    resume,        // gets the anchor back after a call
    fault,         // at command `value`; `slot.index` conditions are open
};

struct Node {
    Action action;
    Op op = Op::label;
    Slot slot{};
    std::uint32_t value = 0;
    NodeId next = no_node;
    NodeId other = no_node;
};

struct Graph {
    MeteredVector<Node> nodes;  // the program starts at the first
    MeteredVector<NodeId> jump_targets;
    MeteredVector<NodeId> call_targets;

    // Visits the nodes that can follow in the same function. An inlined function counts as part of its caller.
    void for_each_successor(const Node& node, const auto& visit) const {
        if (node.next != no_node) visit(node.next);
        if (node.other != no_node && node.action != Action::call) visit(node.other);
        if (node.action != Action::jump_unknown) return;
        for (const NodeId target : jump_targets) visit(target);
    }
};

// Nothing if the graph would have more than `most_nodes`.
std::optional<Graph> build_graph(const Code& code, const Flow& flow, std::size_t most_nodes, Meter& meter);

}  // namespace bitloom::boolx
