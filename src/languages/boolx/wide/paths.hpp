// Symbolic evaluation of a loop's body. It follows the graph from a head with no data at all: positions are offsets
// from wherever each cursor was, and a test of an unknown bit splits the path in two, each half noting what it assumed.

#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>

#include "languages/boolx/graph/graph.hpp"
#include "languages/boolx/runtime/streams.hpp"

namespace bitloom::boolx {

// Some of the bits round a cursor, each with a value.
class NearbyBits {
public:
    static constexpr int lowest = -4;
    static constexpr int highest = 8;

    bool has(int offset) const { return (known_ & bit(offset)) != 0; }
    bool get(int offset) const { return (values_ & bit(offset)) != 0; }
    bool any() const { return known_ != 0; }
    void set(int offset, bool value) {
        known_ |= bit(offset);
        values_ = static_cast<std::uint16_t>(value ? values_ | bit(offset) : values_ & ~bit(offset));
    }

private:
    static std::uint16_t bit(int offset) { return static_cast<std::uint16_t>(1U << (offset - lowest)); }

    std::uint16_t known_ = 0;
    std::uint16_t values_ = 0;
};

// What a path has assumed of one cell, and done to it. Every position is an offset from the cursor at the path's start.
struct CellTrace {
    Slot slot{};
    NearbyBits assumed_value{};  // null counts as 0
    NearbyBits assumed_present{};
    NearbyBits written{};
    int offset = 0;
    int lowest = 0;  // the cursor has been between these
    int highest = 0;
    int length = 0;          // the value now reaches at least this far; exactly this far, if it has been cut
    bool cut = false;        // by `*` or `%`; the bits that went count as written with 0
    bool from_zero = false;  // by `=` or `%`, so the path is true only if the cursor started at 0
};

struct Path {
    static constexpr std::size_t most_cells = Stream::most;
    static constexpr int most_heads = 4;

    NodeId node = no_node;
    std::array<CellTrace, most_cells> cells{};
    std::size_t cell_count = 0;
    int anchor = 0;    // how far the anchor has moved; slots count from where it was
    int leftmost = 0;  // the cells that must exist
    int rightmost = 0;
    std::array<NodeId, most_heads> heads{};  // those that it has come to, its present node included
    int heads_passed = 0;
    LabelCursor stored = any_label;  // the last value that it has given the label cursor in the heap
    int steps = 0;
    std::array<NodeId, NearbyBits::highest> strides{};  // the first test after each step of all the moving cursors
    int strides_taken = 0;

    std::span<const CellTrace> traces() const { return {cells.data(), cell_count}; }
    // An untouched cell's trace if the path has none.
    CellTrace trace(Slot slot) const;
};

// How far the path has moved its cursors, if it has moved them all equally far; otherwise 0.
int common_distance(const Path& path);

// Follows every path from `head`, and shows each to `arrived` whenever it comes to a head; if that returns false, the
// path goes on. Paths are dropped where they do anything but work on bits, and when `effort` runs out.
void trace_paths(const Graph& graph, NodeId head, std::int64_t& effort,
                 const std::function<bool(const Path&)>& arrived);

}  // namespace bitloom::boolx
