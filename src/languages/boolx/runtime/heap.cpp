#include "languages/boolx/runtime/heap.hpp"

#include <algorithm>
#include <cassert>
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

std::optional<Heap::Frame> Heap::Frame::caller() const {
    const CallRecord& call = record();
    if (call.continuation == 0) return std::nullopt;
    const Cell* const end = cells.data() - 1;
    return Frame{{end - call.caller_bytes / cell_bytes, end},
                 static_cast<std::size_t>(call.current_bytes / cell_bytes)};
}

Heap::Heap(Runtime& runtime, const Tuning& tuning)
    : Context(runtime), tuning(tuning), cells_(runtime.meter), queue_(runtime.meter), stores_(runtime.meter) {
    assert(tuning.most_cached <= queue_cache_size && tuning.most_inlined_cells <= cells_per_inlined_call &&
           tuning.most_inlined_calls <= most_inlined_calls);
    // The main program's record is all zeros.
    pointer = first = top = margin + cell_bytes;
    deep = first + tuning.shallow_bytes;
    extend(cell_bytes);
}

std::int64_t Heap::bottom() const { return address_of(cells_.begin()) + margin + cell_bytes; }

Heap::Frame Heap::running() const {
    return {{pointer_to<Cell>(first), pointer_to<Cell>(top)}, static_cast<std::size_t>((pointer - first) / cell_bytes)};
}

void Heap::grow_cells(std::int64_t bytes) {
    const std::int64_t old = address_of(cells_.begin());
    cells_.grow((first - old + bytes + margin) / cell_bytes + 1);
    for (std::int64_t* address : {&pointer, &first, &top, &highest_store, &deep})
        *address += address_of(cells_.begin()) - old;
    limit = address_of(cells_.end()) - cell_bytes - margin;
}

void Heap::extend(std::int64_t bytes) {
    if (first + bytes > limit) grow_cells(bytes);
    for (; top < first + bytes; top += cell_bytes) *pointer_to<Cell>(top) = {};
}

void Heap::trim_frame(std::int64_t current) {
    if (first < deep) return;
    const std::int64_t least = std::max(current + cell_bytes, first + tuning.few_cells * cell_bytes);
    while (top > least && pointer_to<Cell>(top)[-1].length == 0) release(*pointer_to<Cell>(top -= cell_bytes));
}

void Heap::open_frame(std::uint64_t continuation) {
    assert(first <= pointer && pointer < top && top <= limit);
    trim_frame(pointer);
    *pointer_to<CallRecord>(top) = {continuation, top - first, pointer - first, 0};
    pointer = first = top += cell_bytes;
    extend(cell_bytes);
}

void Heap::close_frame() {
    if (highest_store >= first) release_stores();
    const CallRecord& call = running().record();
    assert(call.continuation != 0);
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
    assert(cell.cursor <= cell.length && from != cell.cursor / 64);
    reclaim_if_grown();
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
    assert(64 * index >= cell.length || index < words_of(cell).size());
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
        copy.words.grow(std::max<std::uint64_t>({count, kept + 1, tuning.first_store}));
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
        for (const QueueEntry& entry : queue()) push(entry);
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
        queue_.grow(std::max<std::size_t>(queue_.size() + 1, tuning.first_queue));
    }
    queue_head = address_of(queue_.begin() + start);
    queue_tail = address_of(queue_.begin() + start + count);
    queue_end = address_of(queue_.end());
}

std::int64_t Heap::share(Cell& cell) {
    assert(cell.length >= 64);
    reclaim_if_grown();
    save_window(cell, cell.cursor / 64);
    ++pointer_to<Store>(cell.store)->references;
    return cell.store;
}

void Heap::adopt(Cell& cell, std::int64_t store) {
    attach(cell, store);
    cell.word = words_of(cell)[0];
}

// A cell keeps its store when its value gets shorter, a copy keeps all of the store that it shares, and a new store may
// have been a larger value's. Each is quick, but a program may do it to any number of cells.
void Heap::reclaim() {
    Meter& meter = runtime.meter;
    const auto need = [&](std::int64_t store, std::uint64_t length) {
        std::uint64_t& needed = pointer_to<Store>(store)->needed;
        needed = std::max(needed, words_for(length));
    };
    for (const std::span<Cell> cells :
         {std::span<Cell>(inlined), {pointer_to<Cell>(bottom()), pointer_to<Cell>(top)}}) {
        for (Cell& cell : cells) {
            meter.spend();
            if (cell.store != 0) cell.length < 64 ? release(cell) : need(cell.store, cell.length);
        }
    }
    for (const QueueEntry& entry : queue()) {
        meter.spend();
        if (entry.length >= 64) need(entry.bits, entry.length);
    }
    for (Store& store : stores_) {
        meter.spend();
        const std::uint64_t needed = std::exchange(store.needed, 0);
        if (store.references == 0 || store.words.size() <= 2 * needed + tuning.first_store) continue;
        GrowingArray<std::uint64_t> fewer(meter);
        if (!if_memory_allows([&] { fewer.grow(needed); })) continue;
        copy_items(store.words.begin(), fewer.size(), fewer.begin(), meter);
        store.words = std::move(fewer);
    }
    // Near the limit it must come sooner.
    const std::uint64_t growth = (meter.held() + Tuning::reclaim_floor) / 100 * tuning.reclaim_percent;
    reclaim_at_ = meter.held() + std::min(growth, std::max(meter.available() / 2, growth / 16));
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

void Heap::release(Cell& cell) {
    if (cell.store == 0) return;
    Store& released = *pointer_to<Store>(std::exchange(cell.store, 0));
    assert(released.references > 0);
    if (--released.references > 0) return;
    if (unused_words_ + released.words.size() > tuning.most_kept_words)
        released.words = GrowingArray<std::uint64_t>(runtime.meter);
    unused_words_ += released.words.size();
    released.next_unused = std::exchange(unused_, &released);
}

}  // namespace bitloom::boolx
