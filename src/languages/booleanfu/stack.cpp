#include "languages/booleanfu/stack.hpp"

#include <bit>

namespace bitloom::booleanfu {
namespace {

std::size_t lowest_bit(std::size_t index) { return index & (~index + 1); }

}  // namespace

void Stack::push(Stacked item) {
    make_room();
    ++top_;
    ++size_;
    std::uint32_t count = 1;
    for (std::size_t step = 1; step < lowest_bit(top_); step *= 2) count += slots_[top_ - step].count;
    slots_[top_] = {item, 1, count};
}

Stacked Stack::take(std::size_t place) {
    const std::size_t slot = slot_of(place);
    slots_[slot].present = 0;
    for (std::size_t at = slot; at <= top_; at += lowest_bit(at)) --slots_[at].count;
    while (top_ > 0 && !slots_[top_].present) --top_;
    --size_;
    return slots_[slot].item;
}

std::size_t Stack::slot_of(std::size_t place) const {
    // Nearly every look is at the top few values, where walking is quicker than the tree.
    constexpr std::size_t longest_walk = 16;
    if (place < longest_walk) {
        for (std::size_t at = top_, left = place; top_ - at < longest_walk; --at) {
            if (slots_[at].present && left-- == 0) return at;
        }
    }
    std::size_t below = size_ - 1 - place;
    std::size_t at = 0;
    for (std::size_t step = std::bit_floor(top_); step > 0; step /= 2) {
        if (at + step > top_ || slots_[at + step].count > below) continue;
        at += step;
        below -= slots_[at].count;
    }
    return at + 1;
}

}  // namespace bitloom::booleanfu
