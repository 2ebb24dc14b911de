#include "languages/boolx/wide/paths.hpp"

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <vector>

namespace bitloom::boolx {
namespace {

void cut_here(CellTrace& cell) {
    for (int offset = cell.offset; offset <= NearbyBits::highest; ++offset) cell.written.set(offset, false);
    cell.length = cell.offset;
    cell.cut = true;
}

// Returns whether the path can go on.
bool apply(Op op, CellTrace& cell) {
    switch (op) {
        case Op::next_bit: cell.length = std::max(cell.length, ++cell.offset); break;
        case Op::previous_bit: cell.offset -= cell.from_zero && cell.offset == 0 ? 0 : 1; break;
        case Op::set_zero:
        case Op::set_one:
            cell.written.set(cell.offset, op == Op::set_one);
            cell.length = std::max(cell.length, cell.offset + 1);
            break;
        case Op::truncate: cut_here(cell); break;
        case Op::first_bit:
        case Op::clear:
            cell.offset = 0;
            cell.from_zero = true;
            if (op == Op::clear) cut_here(cell);
            break;
        default: return false;
    }
    cell.lowest = std::min(cell.lowest, cell.offset);
    cell.highest = std::max(cell.highest, cell.offset);
    return cell.offset >= NearbyBits::lowest && cell.offset < NearbyBits::highest;
}

// The outcome of a test, if what the path has done and assumed decides it.
std::optional<bool> outcome(Op op, const CellTrace& cell) {
    const int at = cell.offset;
    const auto from = [at](const NearbyBits& bits) {
        return bits.has(at) ? std::optional(bits.get(at)) : std::nullopt;
    };
    if (op == Op::if_one) {
        if (cell.written.has(at)) return cell.written.get(at);
        return from(cell.assumed_present) == false ? false : from(cell.assumed_value);
    }
    if (at < cell.length || cell.cut) return at >= cell.length;
    return cell.assumed_present.has(at) ? std::optional(!cell.assumed_present.get(at)) : std::nullopt;
}

void assume(Op op, CellTrace& cell, bool holds) {
    if (op == Op::if_one) return cell.assumed_value.set(cell.offset, holds);
    cell.assumed_present.set(cell.offset, !holds);
}

// Null if the path has too many cells.
CellTrace* trace_for(Path& path, Slot slot) {
    if (!slot.inlined) slot.index += path.anchor;
    for (std::size_t i = 0; i < path.cell_count; ++i) {
        if (path.cells[i].slot == slot) return &path.cells[i];
    }
    if (path.cell_count == Path::most_cells) return nullptr;
    return &(path.cells[path.cell_count++] = {slot});
}

// Takes the path through its node. Returns whether it can go on.
bool step(const Node& node, Path& path, std::vector<Path>& forks) {
    path.node = node.next;
    switch (node.action) {
        case Action::head: return true;
        case Action::move_anchor: path.anchor += node.slot.index; return true;
        case Action::store_label: path.stored = node.value; return true;
        case Action::step_left: path.leftmost = std::min(path.leftmost, path.anchor + node.slot.index); return true;
        case Action::step_right: path.rightmost = std::max(path.rightmost, path.anchor + node.slot.index); return true;
        case Action::command:
        case Action::test: break;
        default: return false;
    }
    CellTrace* const cell = trace_for(path, node.slot);
    if (cell == nullptr) return false;
    if (node.action == Action::command) {
        bool goes_on = true;
        for (std::uint32_t i = 0; i < node.value && goes_on; ++i) goes_on = apply(node.op, *cell);
        return goes_on;
    }
    if (const auto holds = outcome(node.op, *cell)) {
        path.node = *holds ? node.next : node.other;
        return true;
    }
    assume(node.op, *cell, false);
    forks.emplace_back(path).node = node.other;
    assume(node.op, *cell, true);
    return true;
}

}  // namespace

int common_distance(const Path& path) {
    int distance = 0;
    for (const CellTrace& cell : path.traces()) {
        if (cell.offset == 0) continue;
        if (cell.from_zero || (distance != 0 && distance != std::abs(cell.offset))) return 0;
        distance = std::abs(cell.offset);
    }
    return distance;
}

CellTrace Path::trace(Slot slot) const {
    for (std::size_t i = 0; i < cell_count; ++i) {
        if (cells[i].slot == slot) return cells[i];
    }
    return {slot};
}

void trace_paths(const Graph& graph, NodeId head, std::int64_t& effort,
                 const std::function<bool(const Path&)>& arrived) {
    std::vector<Path> forks{{.node = graph.nodes[head].next}};
    while (!forks.empty() && effort > 0) {
        Path path = forks.back();
        forks.pop_back();
        for (; path.steps < graph.tuning.longest_round && --effort > 0; ++path.steps) {
            const Node& node = graph.nodes[path.node];
            if (node.action == Action::head) {
                path.heads[path.heads_passed++] = path.node;
                if (arrived(path) || path.heads_passed == Path::most_heads) break;
            }
            if (node.action == Action::test && common_distance(path) == path.strides_taken + 1)
                path.strides[path.strides_taken++] = path.node;
            if (!step(node, path, forks)) break;
        }
    }
}

}  // namespace bitloom::boolx
