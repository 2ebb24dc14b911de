// The hot part of a program, with its cursors resolved. The builder follows the commands knowing the label cursor, the
// open conditions, the current cell and the queue's length, so that `> < | / \ $ ! ;` leave nothing behind, a jump
// becomes an edge, and every other command names its cell.
//
// Each label has one *head*, which knows what has always been so there. Where the current cell has varied, as in a loop
// that walks along the cells, that head has the anchor on the current cell. Elsewhere the anchor is the first cell.

#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "languages/boolx/graph/chain.hpp"
#include "languages/boolx/graph/profile.hpp"

namespace bitloom::boolx {

using NodeId = std::uint32_t;
constexpr NodeId no_node = UINT32_MAX;

constexpr std::uint32_t no_label = UINT32_MAX;

// What the builder knows at a command, which is also what a side exit needs.
struct State {
    // While the anchor is the first cell, slots stay below this, and the function has all that it may yet reach.
    static constexpr std::int32_t reach = 32;

    Control control{};
    Slot slot{};             // the current cell
    bool roams = false;      // the anchor may be any cell
    std::uint32_t call = 0;  // 1 + the index of the inlined call that this is in, or 0
    std::int32_t queued = Heap::in_ring;

    bool operator==(const State&) const = default;
};

// Control goes on to `next` unless something else is said. A node that checks something takes a side exit if that
// fails.
enum class Action : std::uint8_t {
    command,  // `op` on `slot`, `value` times
    test,     // `op` on `slot`; if false, goes to `other`
    chain,    // number `value`, on `slot`
    choose,   // follows a chain or another such; goes to `other` unless the chain's exit is number `value`

    head,  // of label `value`, or of no_label; every loop has one
    exit,  // a side exit

    move_anchor,   // to `slot`
    rewind,        // the anchor to the first cell
    check_cell,    // that `slot` is cell number `value`, and rewinds
    step_right,    // makes sure that `slot` exists
    step_left,     // checks that `slot` does not lie before the first cell, or if there is an `other`, goes there then
    store_label,   // the label cursor is `value`, and from here on only the run knows
    move_label,    // `op` on that label cursor, `value` times, checking that it stays on a label
    check_label,   // that it is `value`
    jump_unknown,  // goes to Graph::jump_targets[label cursor], or takes a side exit at that label
    spill_queue,   // from its cache to the ring
    check_queue,   // that it can be made as Heap::queued `value` says, wherever it is

    call,           // goes to `other`; the return comes to `next`, which needs `value` cells
    enter,          // gives a function `value` null cells
    leave,          // returns, checking that the call was one of this graph's
    enter_inlined,  // starts Graph::calls[value]
    leave_inlined,
};

struct Node {
    Action action;
    Op op = Op::label;
    bool irregular = false;  // a command may meet long values, or a head may; others take a side exit at one
    Slot slot{};
    std::uint32_t value = 0;
    NodeId next = no_node;
    NodeId other = no_node;
    State state{};  // before it
};

// A call whose cells are Heap::inlined, and whose return is an edge like any other.
struct InlinedCall {
    State caller;  // at the `@`
    std::uint32_t label;
    std::int32_t first;  // slot
    std::int32_t cells = 1;
    std::uint32_t nodes = 0;
    bool has_long_values = false;
};

// A label's head, outside inlined calls.
struct Entry {
    std::uint32_t label;
    NodeId head;
    std::int32_t cells = 0;  // that the function must have
};

struct Graph {
    const Tuning& tuning;
    MeteredVector<Node> nodes;
    std::vector<Entry> entries{};
    std::vector<NodeId> jump_targets{};  // by label; no_node is a side exit
    std::vector<InlinedCall> calls{};
    std::vector<Chain> chains{};

    // Visits the nodes that can follow in the same function. An inlined function counts as part of its caller.
    void for_each_successor(const Node& node, const auto& visit) const {
        if (node.next != no_node) visit(node.next);
        if (node.other != no_node && node.action != Action::call) visit(node.other);
        if (node.action != Action::jump_unknown) return;
        for (const NodeId target : jump_targets) {
            if (target != no_node) visit(target);
        }
    }
};

// What can be reached from a label through those that are `wanted`. It starts with that label's head, and notes in the
// profile which functions cannot be inlined.
Graph build_graph(const Code& code, Profile& profile, std::uint32_t label,
                  const std::function<bool(std::uint32_t)>& wanted, const Tuning& tuning, Meter& meter);

// The same from the program's first command, for a program that has not run. The profile gets what might happen.
Graph build_whole_graph(const Code& code, Profile& profile, const Tuning& tuning, Meter& meter);

}  // namespace bitloom::boolx
