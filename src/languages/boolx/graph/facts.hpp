// What is certain about the cells before each node, on every path to it. A cell that serves as a flag or as a
// character is nearly always known to have its cursor in one place, which spares most of the work of a command.
//
// Some facts hold only because a node on the way would have taken a side exit. So whoever comes to a head by another
// way than the graph's edges must check them: a unit's entrance does, and so does a word-wide loop.

#pragma once

#include <array>
#include <cstdint>
#include <map>

#include "languages/boolx/graph/graph.hpp"

namespace bitloom::boolx {

struct Fact {
    // For the cursor: in the first window, or not even that is known.
    static constexpr std::int8_t near = 64;
    static constexpr std::int8_t anywhere = 65;

    std::int8_t cursor = anywhere;
    std::int8_t least_length = 0;

    bool knows_cursor() const { return cursor < near; }
    bool holds_of(const Cell& cell) const {
        const bool cursor_fits =
            knows_cursor() ? cell.cursor == static_cast<std::uint64_t>(cursor) : cursor == anywhere || cell.cursor < 64;
        return cursor_fits && cell.length >= static_cast<std::uint64_t>(least_length);
    }
    bool operator==(const Fact&) const = default;
};

struct Facts {
    // Nothing is known of slots beyond these.
    static constexpr std::int32_t lowest = -State::reach / 2;
    static constexpr std::int32_t end = State::reach;

    std::array<Fact, end - lowest> cells{};
    std::array<Fact, std::tuple_size_v<decltype(Heap::inlined)>> inlined{};
    // The slots that are known to exist.
    std::int32_t leftmost = 0;
    std::int32_t rightmost = 0;
    bool reachable = false;
    bool short_in_cache = false;  // no value in the queue's cache has 64 bits

    Fact of(Slot slot) const {
        if (slot.inlined) return inlined[slot.index];
        return slot.index >= lowest && slot.index < end ? cells[slot.index - lowest] : Fact{};
    }
    void set(Slot slot, Fact fact);
    // Keeps what holds of both. Returns whether that changed anything.
    bool merge(const Facts& other);
};

// What holds on a node's edge to `next`, or to `other`.
Facts after_node(const Graph& graph, const Node& node, bool to_other, Facts facts);

// By node. `given` has what holds at some heads, the first of the graph among them, when they are entered from outside.
MeteredVector<Facts> find_facts(const Graph& graph, const std::map<NodeId, Facts>& given, Meter& meter);

}  // namespace bitloom::boolx
