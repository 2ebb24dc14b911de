// Lowers the commands on cells. Within a straight stretch of code a cell's fields are IR values, loaded at their first
// use and stored at the stretch's end, so that `%^+_+^` folds to three constants.

#pragma once

#include <array>
#include <map>

#include "ir/builder.hpp"
#include "languages/boolx/compiler/facts.hpp"
#include "languages/boolx/compiler/heap.hpp"

namespace bitloom::boolx {

// In the order of Cell's members.
enum class Field { word, length, cursor };

class Cells {
public:
    Cells(ir::Builder& builder, Heap& heap) : builder_(builder), heap_(heap) {}

    // What is known before the node that is lowered next.
    void assume(const Facts& facts) { facts_ = &facts; }

    ir::Value get(Slot slot, Field field);
    void set(Slot slot, Field field, ir::Value value);
    ir::Value address(Slot slot);

    // Stores what has changed. It must come before every branch, and before a helper looks at cells.
    void flush();
    // Flushes, and loads everything anew from here on. It must come wherever control joins, or the cells may move.
    void forget();
    // Forgets without storing, for cells that nothing will read again.
    void discard();
    // Makes the first `count` cells null, whatever their memory holds.
    void make_null(std::int32_t count);

    // For a `&`, the queue is not empty.
    void command(Op op, Slot slot);
    ir::Test test(Op op, Slot slot);

private:
    struct Cached {
        ir::Value value;
        bool changed = false;
    };

    ir::Value base(bool anchored);
    ir::Value memory(Slot slot, Field field);
    Cached& cached(Slot slot, Field field);
    void replace(Slot slot, ir::Value word, ir::Value length);
    void lengthen(Slot slot, ir::Value length);
    void slide_if(const ir::Test& leaves_window, Slot slot, ir::Value old_cursor);

    void next_bit(Slot slot);
    void previous_bit(Slot slot);
    void print(Slot slot);
    void read(Slot slot);
    void enqueue(Slot slot);
    void dequeue(Slot slot);

    ir::Builder& builder_;
    Heap& heap_;
    const Facts* facts_ = nullptr;
    bool anchored_ = false;  // of everything cached, since an anchored slot may be the same cell as one that is not
    ir::Value anchor_;
    std::map<std::int32_t, std::array<Cached, 3>> cache_;
};

}  // namespace bitloom::boolx
