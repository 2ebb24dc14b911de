#include "languages/booleanfu/stack.hpp"

#include <bit>

namespace bitloom::booleanfu {
namespace {

std::size_t lowest_bit(std::size_t index) { return index & (~index + 1); }

}  // namespace

void Stack::push(const Stacked& item) {
    make_room();
    ++top_;
    ++size_;
    std::uint32_t count = 1;
    for (std::size_t step = 1; step < lowest_bit(top_); step *= 2) count += slots_[top_ - step].count;
    slots_[top_] = {item, count};
}

void Stack::move_to_top(std::size_t place, std::uint32_t scope) {
    const std::size_t slot = slot_of(place);
    const Stacked moved = slots_[slot].item;
    push({moved.value, moved.name, scope});
    slots_[slot].item.scope = hole;
    for (std::size_t at = slot; at <= top_; at += lowest_bit(at)) --slots_[at].count;
    --size_;
}

// No count covers a slot above its own, so cutting off the top leaves the tree right.
std::optional<Stacked> Stack::close(std::uint32_t scope) {
    if (top_ == 0 || slots_[top_].item.scope != scope) return std::nullopt;
    const Stacked topmost = slots_[top_].item;
    for (; top_ > 0 && slots_[top_].item.scope >= scope; --top_) {
        if (slots_[top_].item.scope != hole) --size_;
    }
    return topmost;
}

std::size_t Stack::slot_of(std::size_t place) const {
    // Nearly every look is at the top few values, where walking is quicker than the tree.
    constexpr std::size_t longest_walk = 16;
    if (place < longest_walk) {
        for (std::size_t at = top_, left = place; top_ - at < longest_walk; --at) {
            if (slots_[at].item.scope != hole && left-- == 0) return at;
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
