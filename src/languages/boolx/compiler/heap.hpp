// BoolX's data as compiled code keeps it.
//
// A cell holds only one word of its value, the *window*: the 64 bits among which its cursor is. Every command on bits
// works on that word alone, whatever the length, and the host is called only when a cursor leaves its window. The other
// words are in a Store, which a value under 64 bits never needs, and which copies share until one of them changes.

#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <span>

#include "ir/context.hpp"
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
    std::uint64_t continuation;  // which call this is
    std::int64_t caller_bytes;   // from the caller's first cell to here
    std::int64_t anchor_bytes;   // from the caller's first cell to its anchor
    std::int64_t no_store;
};

struct QueueEntry {
    std::int64_t bits;  // from 64 bits on, the address of a Store
    std::uint64_t length;
};

constexpr std::int64_t cell_bytes = sizeof(Cell);
static_assert(sizeof(CallRecord) == sizeof(Cell));

constexpr std::uint64_t words_for(std::uint64_t bits) { return (bits + 63) / 64; }

// The pointer register holds the address of the running function's first cell.
class Heap : public ir::Context {
public:
    explicit Heap(Runtime& runtime);

    // Addresses in the stack of cells. No cell from `top` on has a store.
    std::int64_t top = 0;            // the end of the running function's cells
    std::int64_t limit = 0;          // how far `top` may go; a call's record still fits after that
    std::int64_t anchor = 0;         // where cells are counted from when the compiler cannot tell which is current
    std::int64_t highest_store = 0;  // no cell after this one has a store

    // Addresses in the queue.
    std::int64_t queue_head = 0;
    std::int64_t queue_tail = 0;
    std::int64_t queue_end = 0;

    std::int64_t label_cursor = 0;  // kept only where the compiler cannot tell

    std::int64_t fuel_per_poll = 0;

    // Makes room for `bytes` from the pointer on. The cells may move.
    void grow_cells(std::int64_t bytes);
    void append_cell();
    // Lets go of the running function's stores.
    void release_stores();

    // The cursor has left word `from`: moves the window after it.
    void slide(Cell& cell, std::uint64_t from);
    // Puts the window, which is word `index`, into the store.
    void save_window(Cell& cell, std::uint64_t index);
    static void load_window(Cell& cell);
    // The words of the cell's store, if it has one.
    static std::span<const std::uint64_t> words_of(const Cell& cell);
    // The same, made the cell's own and at least `count` long.
    std::uint64_t* own_words(Cell& cell, std::uint64_t count);

    void make_queue_room();
    // For values of 64 bits or more: a QueueEntry's `bits`, and the way back.
    std::int64_t share(Cell& cell);
    void adopt(Cell& cell, std::int64_t store);

private:
    struct Store {
        GrowingArray<std::uint64_t> words;
        std::uint64_t references = 0;
        Store* next_unused = nullptr;
    };

    Store& new_store();
    void attach(Cell& cell, std::int64_t store);
    void release(std::int64_t store);

    GrowingArray<Cell> cells_;
    GrowingArray<QueueEntry> queue_;
    std::deque<Store, Metered<Store>> stores_;
    Store* unused_ = nullptr;
};

}  // namespace bitloom::boolx
