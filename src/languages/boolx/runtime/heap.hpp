// BoolX's data as compiled code keeps it.
//
// A cell holds only one word of its value, the *window*: the 64 bits among which its cursor is. Every command on bits
// works on that word alone, whatever the length, and the host is called only when a cursor leaves its window. The other
// words are in a Store, which a value under 64 bits never needs, and which copies share until one of them changes.

#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string_view>

#include "ir/context.hpp"
#include "languages/boolx/tuning.hpp"
#include "runtime/memory.hpp"

namespace bitloom::boolx {

struct Cell {
    std::uint64_t word;  // bits past the length are 0
    std::uint64_t length;
    std::uint64_t cursor;
    std::int64_t store;  // an address, or 0; its copy of the window, and its words past the length, mean nothing
};

// Takes the place of a cell below each function's cells.
struct CallRecord {
    std::uint64_t continuation;  // which call this is; 0 below the main program
    std::int64_t caller_bytes;   // from the caller's first cell to here
    std::int64_t current_bytes;  // from the caller's first cell to its current one
    std::int64_t no_store;
};

struct QueueEntry {
    std::int64_t bits;  // from 64 bits on, the address of a Store
    std::uint64_t length;
};

// A cell, as compiled code names it: counted from the *anchor*, which is the cell that the pointer register is on, or
// one of Heap::inlined.
struct Slot {
    bool inlined = false;
    std::int32_t index = 0;

    bool operator==(const Slot&) const = default;
};

constexpr std::int64_t cell_bytes = sizeof(Cell);
static_assert(sizeof(CallRecord) == sizeof(Cell));

constexpr std::uint64_t words_for(std::uint64_t bits) { return (bits + 63) / 64; }

class Heap : public ir::Context {
public:
    static constexpr std::int32_t cells_per_inlined_call = 8;
    static constexpr std::int32_t most_inlined_calls = 4;  // at once
    static constexpr std::int32_t queue_cache_size = 4;
    static constexpr std::int32_t in_ring = -1;

    // A function's part of the stack.
    struct Frame {
        std::span<const Cell> cells;
        std::size_t current;

        const CallRecord& record() const { return *ir::pointer_to<CallRecord>(ir::address_of(cells.data() - 1)); }
        std::optional<Frame> caller() const;
    };

    Heap(Runtime& runtime, const Tuning& tuning);

    // Addresses in the stack of cells. No cell from `top` on has a store.
    std::int64_t first = 0;          // the running function's first cell
    std::int64_t top = 0;            // the end of its cells
    std::int64_t limit = 0;          // how far `top` may go; a call's record still fits after that
    std::int64_t highest_store = 0;  // no cell after this one has a store

    // The cells of calls that have no frame. Those that no such call is using have no store.
    std::array<Cell, cells_per_inlined_call * most_inlined_calls> inlined{};

    // Where the compiler knows how long the queue is, that is `queued`, and the values are in its cache, which passes
    // can keep in registers. Elsewhere `queued` is `in_ring`, and they lie between these addresses.
    std::int64_t queued = in_ring;
    std::array<QueueEntry, queue_cache_size> queue_cache{};
    std::int64_t queue_head = 0;
    std::int64_t queue_tail = 0;
    std::int64_t queue_end = 0;

    std::int64_t label_cursor = 0;  // compiled code keeps it only where the compiler cannot tell
    std::int64_t deep = 0;          // a caller whose first cell is here or beyond trims its frame

    const Tuning& tuning;

    Cell& cell_of(Slot slot) {
        return slot.inlined ? inlined[static_cast<std::size_t>(slot.index)] : ir::pointer_to<Cell>(pointer)[slot.index];
    }

    // Makes room for `bytes` from the first cell on. The cells may move.
    void grow_cells(std::int64_t bytes);
    // Gives the running function at least that many bytes of cells.
    void extend(std::int64_t bytes);
    // Before a call, deep in the stack: gives up the null cells at the frame's end, as far as this one.
    void trim_frame(std::int64_t current);
    // These leave the pointer register on the current cell, where they also expect it.
    void open_frame(std::uint64_t continuation);
    void close_frame();
    Frame running() const;
    // Lets go of the running function's stores.
    void release_stores();
    void release(Cell& cell);
    // Gives the cell of an inlined call to the running function, as its nth.
    void take_over(Cell& cell, std::int32_t nth);

    // Now and then, cuts the stores down to what their values need. Whatever makes stores calls it first, at a moment
    // when every cell's length is right.
    void reclaim_if_grown() {
        if (runtime.meter.held() >= reclaim_at_) reclaim();
    }
    // The cursor has left word `from`: moves the window after it.
    void slide(Cell& cell, std::uint64_t from);
    // Puts the window, which is word `index`, into the store.
    void save_window(Cell& cell, std::uint64_t index);
    static void load_window(Cell& cell);
    // The words of the cell's store, if it has one.
    static std::span<const std::uint64_t> words_of(const Cell& cell);
    // The same, made the cell's own and at least `count` long.
    std::uint64_t* own_words(Cell& cell, std::uint64_t count);

    std::span<const QueueEntry> queue() const {
        if (queued != in_ring) return std::span(queue_cache).first(static_cast<std::size_t>(queued));
        return {ir::pointer_to<QueueEntry>(queue_head), ir::pointer_to<QueueEntry>(queue_tail)};
    }
    std::int64_t queue_length() const { return std::ssize(queue()); }
    // Moves the queue to the ring, or to its cache if it has just that many values. Returns whether it is as wanted.
    bool arrange_queue(std::int64_t wanted);
    void make_queue_room();
    // On the ring.
    void push(QueueEntry entry) {
        if (queue_tail == queue_end) make_queue_room();
        *ir::pointer_to<QueueEntry>(std::exchange(queue_tail, queue_tail + sizeof entry)) = entry;
    }
    QueueEntry pop() { return *ir::pointer_to<QueueEntry>(std::exchange(queue_head, queue_head + sizeof(QueueEntry))); }
    // For values of 64 bits or more: a QueueEntry's `bits`, and the way back.
    std::int64_t share(Cell& cell);
    void adopt(Cell& cell, std::int64_t store);

    // For the checking mode. The first is for when the pointer register is on the current cell.
    std::optional<std::string_view> broken_invariant() const;
    bool owns(std::int64_t address, std::int64_t bytes) const;

private:
    struct Store {
        GrowingArray<std::uint64_t> words;
        std::uint64_t references = 0;
        Store* next_unused = nullptr;
        std::uint64_t needed = 0;  // words; only reclaim() knows
    };

    // The main program's first cell.
    std::int64_t bottom() const;
    void reclaim();
    Store& new_store();
    void attach(Cell& cell, std::int64_t store);

    GrowingArray<Cell> cells_;
    GrowingArray<QueueEntry> queue_;
    std::deque<Store, Metered<Store>> stores_;
    Store* unused_ = nullptr;
    std::uint64_t unused_words_ = 0;  // that those have kept
    std::uint64_t reclaim_at_ = 0;    // bytes that the meter holds
};

}  // namespace bitloom::boolx
