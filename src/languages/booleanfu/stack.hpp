// The stack, of bits for the plain machine and of wires for the resolver. A move takes a value from any depth, and
// closing the gap would make a program of deep moves quadratic. So a move leaves a hole, and a Fenwick tree over the
// slots counts the values, which finds any place in logarithmic time.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "languages/booleanfu/names.hpp"
#include "runtime/memory.hpp"

namespace bitloom::booleanfu {

struct Stacked {
    std::uint32_t value;
    NameId name;          // the name that pushed it or last took it
    std::uint32_t scope;  // the depth of the scope that owns it; never less than that of a value below
};

class Stack {
public:
    explicit Stack(Meter& meter) : slots_(meter) {}

    std::size_t size() const { return size_; }
    // Place 0 is the top.
    const Stacked& operator[](std::size_t place) const { return slots_[slot_of(place)].item; }
    void set_value(std::size_t place, std::uint32_t value) { slots_[slot_of(place)].item.value = value; }

    // After this, the next push cannot throw.
    void make_room() { slots_.grow(top_ + 2); }
    void push(const Stacked& item);
    // Takes the value from its place and gives it to `scope`, on top.
    void move_to_top(std::size_t place, std::uint32_t scope);
    // Removes the values that the innermost scope owns, and returns the topmost of them.
    std::optional<Stacked> close(std::uint32_t scope);

private:
    static constexpr std::uint32_t hole = UINT32_MAX;  // as an item's scope

    struct Slot {
        Stacked item;
        std::uint32_t count;  // of the values in the slots that end here, as many as this index's lowest set bit
    };

    std::size_t slot_of(std::size_t place) const;

    GrowingArray<Slot> slots_;  // from index 1
    std::size_t top_ = 0;       // the last slot in use, which is never a hole
    std::size_t size_ = 0;
};

}  // namespace bitloom::booleanfu
