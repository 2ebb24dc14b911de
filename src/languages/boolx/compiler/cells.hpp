// Lowers the commands on cells and on the queue. Their fields are memory that passes know, so that those can keep them
// in registers, and `%^+_+^` folds to three constants.

#pragma once

#include "languages/boolx/compiler/exits.hpp"
#include "languages/boolx/graph/facts.hpp"

namespace bitloom::boolx {

// In the order of Cell's members.
enum class Field { word, length, cursor, store };

class Cells {
public:
    Cells(ir::Builder& builder, const Heap& heap, SideExits& exits) : builder_(builder), heap_(heap), exits_(exits) {}

    // What is known before the node that is lowered next.
    void assume(const Facts& facts) { facts_ = &facts; }

    ir::Value memory(Slot slot, Field field);
    // The value that it has now.
    ir::Value get(Slot slot, Field field);
    void set(Slot slot, Field field, ir::Value value) { builder_.assign(memory(slot, field), value); }
    // For a slot that is not inlined.
    ir::Value address(Slot slot) { return builder_.pointer() + slot.index * cell_bytes; }

    void make_null(Slot slot);
    // For a cell that nothing will read again.
    void discard(Slot slot);
    void release(Slot slot);
    void lengthen(Slot slot, ir::Value length);
    // Takes a side exit unless the cursor is in the first window and below this.
    void check_cursor(const Node& node, ir::Value cursor, int end = 64);

    void command(const Node& node);
    ir::Test test(const Node& node);
    void spill_queue(std::int32_t count);

private:
    void replace(Slot slot, ir::Value word, ir::Value length);
    void slide_if(const ir::Test& leaves_window, Slot slot, ir::Value old_cursor);

    void move_cursor(const Node& node);
    void print(const Node& node);
    void read(Slot slot);
    void enqueue(const Node& node);
    void push(ir::Value bits, ir::Value length);
    void dequeue(const Node& node);

    ir::Builder& builder_;
    const Heap& heap_;
    SideExits& exits_;
    const Facts* facts_ = nullptr;
};

}  // namespace bitloom::boolx
