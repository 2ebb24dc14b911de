// What is certain about the cells before each node, on every path to it. A cell that serves as a flag or as a
// character is nearly always known to have its cursor in one place, which spares most of the work of a command.

#pragma once

#include <array>
#include <cstdint>

#include "languages/boolx/compiler/graph.hpp"

namespace bitloom::boolx {

struct Fact {
    static constexpr std::int8_t anywhere = -1;

    std::int8_t cursor = anywhere;  // otherwise within the first window
    std::int8_t least_length = 0;

    bool operator==(const Fact&) const = default;
};

struct Facts {
    std::array<Fact, Slot::reach> cells{};  // counted from the first; nothing is known of anchored ones
    bool reachable = false;

    Fact of(Slot slot) const { return slot.anchored ? Fact{} : cells[slot.index]; }
};

// By node.
MeteredVector<Facts> find_facts(const Graph& graph, Meter& meter);

}  // namespace bitloom::boolx
