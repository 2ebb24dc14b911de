// What the checking mode asks of the heap.

#include <map>

#include "ir/ir.hpp"
#include "languages/boolx/runtime/heap.hpp"
#include "languages/guest.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::boolx {
namespace {

// The store must have every word of the value but the window.
bool is_well_formed(const Cell& cell) {
    const std::uint64_t window = cell.cursor / 64;
    const std::uint64_t words = words_for(cell.length);
    if (cell.cursor > cell.length || Heap::words_of(cell).size() < (words == window + 1 ? window : words)) return false;
    return cell.length / 64 > window || cell.word >> cell.length % 64 == 0;
}

}  // namespace

std::optional<std::string_view> Heap::broken_invariant() const {
    if (first < bottom() || pointer < first || pointer >= top || top > limit) return "the stack's bounds";
    if (queued != in_ring && queue_head != queue_tail) return "the queue's ring";
    if (ranges::any_of(inlined, [](const Cell& cell) { return cell.store != 0; })) return "an inlined cell's store";

    std::map<std::int64_t, std::uint64_t> references;
    for (const Cell& cell : cells_) {
        const std::int64_t address = ir::address_of(&cell);
        if (cell.store == 0) continue;
        if (address < bottom() || address >= top || address > highest_store) return "a stray store";
        ++references[cell.store];
    }
    for (const QueueEntry& entry : queue()) {
        if (entry.length >= 64) ++references[entry.bits];
    }
    for (const Store& store : stores_) {
        if (references[ir::address_of(&store)] != store.references) return "a store's count";
    }
    if (references.size() != stores_.size()) return "a store's address";

    for (std::optional<Frame> frame = running(); frame; frame = frame->caller()) {
        if (!ranges::all_of(frame->cells, is_well_formed)) return "a cell's form";
    }
    return std::nullopt;
}

// Passes keep `first` and `top` in registers, so while code runs only the limit says where the cells end.
bool Heap::owns(std::int64_t address, std::int64_t bytes) const {
    return (address >= bottom() - ir::near_bytes && address + bytes <= limit + cell_bytes + ir::near_bytes) ||
           lies_in(queue_.begin(), queue_.size() * sizeof(QueueEntry), address, bytes) ||
           lies_in_any(address, bytes, input, output, first, top, limit, highest_store, inlined, queued, queue_cache,
                       queue_head, queue_tail, queue_end, label_cursor, deep);
}

}  // namespace bitloom::boolx
