#include "languages/boolx/runtime/heap.hpp"

#include <algorithm>
#include <utility>

#include "ir/ir.hpp"

namespace bitloom::boolx {
namespace {

using ir::address_of;
using ir::pointer_to;

// On both sides of the stack of cells, for the passes.
constexpr std::int64_t margin = 2 * ir::near_bytes;

// Copies in pieces, so that even the largest copy heeds the timeout. `to` may overlap if it comes first.
template <typename T>
void copy_items(const T* from, std::size_t count, T* to, Meter& meter) {
    constexpr std::size_t piece = 1 << 17;
    for (std::size_t done = 0; done < count; done += piece) {
        const std::size_t items = std::min(piece, count - done);
        std::copy(from + done, from + done + items, to + done);
        meter.spend(items);
    }
}

}  // namespace

Heap::Heap(Runtime& runtime) : Context(runtime), cells_(runtime.meter), queue_(runtime.meter), stores_(runtime.meter) {
    // The main program's record is all zeros.
    pointer = first = top = margin + cell_bytes;
    extend(cell_bytes);
}

void Heap::grow_cells(std::int64_t bytes) {
    const std::int64_t old = address_of(cells_.begin());
    cells_.grow((first - old + bytes + margin) / cell_bytes + 1);
    for (std::int64_t* address : {&pointer, &first, &top, &highest_store}) *address += address_of(cells_.begin()) - old;
    limit = address_of(cells_.end()) - cell_bytes - margin;
}

void Heap::extend(std::int64_t bytes) {
    if (first + bytes > limit) grow_cells(bytes);
    for (; top < first + bytes; top += cell_bytes) *pointer_to<Cell>(top) = {};
}

void Heap::open_frame(std::uint64_t continuation) {
    *pointer_to<CallRecord>(top) = {continuation, top - first, pointer - first, 0};
    pointer = first = top += cell_bytes;
    extend(cell_bytes);
}

void Heap::close_frame() {
    if (highest_store >= first) release_stores();
    const CallRecord& call = record();
    top = first - cell_bytes;
    first = top - call.caller_bytes;
    pointer = first + call.current_bytes;
}

void Heap::release_stores() {
    for (Cell* cell = pointer_to<Cell>(first); cell != pointer_to<Cell>(top); ++cell) {
        runtime.meter.spend();
        release(*cell);
    }
    highest_store = first - cell_bytes;
}

void Heap::take_over(Cell& cell, std::int32_t nth) {
    extend((nth + 1) * cell_bytes);
    Cell& own = pointer_to<Cell>(first)[nth];
    own = {cell.word, cell.length, cell.cursor, 0};
    if (cell.store != 0) attach(own, std::exchange(cell.store, 0));
}

void Heap::slide(Cell& cell, std::uint64_t from) {
    save_window(cell, from);
    load_window(cell);
}

// Comparing first lets a cursor pass over a shared value without copying it.
void Heap::save_window(Cell& cell, std::uint64_t index) {
    if (64 * index >= cell.length) return;
    const auto saved = words_of(cell);
    if (index >= saved.size() || saved[index] != cell.word) own_words(cell, index + 1)[index] = cell.word;
}

void Heap::load_window(Cell& cell) {
    const std::uint64_t index = cell.cursor / 64;
    cell.word = 64 * index < cell.length ? words_of(cell)[index] : 0;
}

std::span<const std::uint64_t> Heap::words_of(const Cell& cell) {
    if (cell.store == 0) return {};
    const auto& words = pointer_to<Store>(cell.store)->words;
    return {words.begin(), words.size()};
}

std::uint64_t* Heap::own_words(Cell& cell, std::uint64_t count) {
    if (cell.store == 0 || pointer_to<Store>(cell.store)->references > 1) {
        const auto old = words_of(cell);
        const auto kept = static_cast<std::size_t>(std::min<std::uint64_t>(old.size(), words_for(cell.length)));
        Store& copy = new_store();
        copy.words.grow(std::max<std::uint64_t>({count, kept + 1, 4}));
        copy_items(old.data(), kept, copy.words.begin(), runtime.meter);
        attach(cell, address_of(&copy));
    }
    auto& words = pointer_to<Store>(cell.store)->words;
    words.grow(count);
    return words.begin();
}

bool Heap::arrange_queue(std::int64_t wanted) {
    if (wanted == queued) return true;
    if (wanted == in_ring) {
        for (const QueueEntry& entry : std::span(queue_cache).first(static_cast<std::size_t>(queued))) push(entry);
    } else {
        if (queue_length() != wanted) return false;
        for (QueueEntry& entry : std::span(queue_cache).first(static_cast<std::size_t>(wanted))) entry = pop();
    }
    queued = wanted;
    return true;
}

// The queue creeps along its array, and is moved back to the start once that frees at least a quarter.
void Heap::make_queue_room() {
    const auto* const head = pointer_to<QueueEntry>(queue_head);
    const auto count = static_cast<std::size_t>(pointer_to<QueueEntry>(queue_tail) - head);
    auto start = static_cast<std::size_t>(head - queue_.begin());
    if (start > queue_.size() / 4) {
        copy_items(head, count, queue_.begin(), runtime.meter);
        start = 0;
    } else {
        queue_.grow(std::max<std::size_t>(queue_.size() + 1, 256));
    }
    queue_head = address_of(queue_.begin() + start);
    queue_tail = address_of(queue_.begin() + start + count);
    queue_end = address_of(queue_.end());
}

std::int64_t Heap::share(Cell& cell) {
    save_window(cell, cell.cursor / 64);
    ++pointer_to<Store>(cell.store)->references;
    return cell.store;
}

void Heap::adopt(Cell& cell, std::int64_t store) {
    attach(cell, store);
    cell.word = words_of(cell)[0];
}

Heap::Store& Heap::new_store() {
    Store& store = unused_ != nullptr ? *std::exchange(unused_, unused_->next_unused)
                                      : stores_.emplace_back(Store{GrowingArray<std::uint64_t>(runtime.meter)});
    unused_words_ -= store.words.size();
    store.references = 1;
    return store;
}

void Heap::attach(Cell& cell, std::int64_t store) {
    release(cell);
    cell.store = store;
    if (address_of(&cell) >= first && address_of(&cell) < top)
        highest_store = std::max(highest_store, address_of(&cell));
}

// A loop that makes a long value in each round gets back the words of the last, which are in the cache and need no
// clearing.
void Heap::release(Cell& cell) {
    constexpr std::uint64_t most_kept = 1 << 15;
    if (cell.store == 0) return;
    Store& released = *pointer_to<Store>(std::exchange(cell.store, 0));
    if (--released.references > 0) return;
    if (unused_words_ + released.words.size() > most_kept) released.words = GrowingArray<std::uint64_t>(runtime.meter);
    unused_words_ += released.words.size();
    released.next_unused = std::exchange(unused_, &released);
}

}  // namespace bitloom::boolx
