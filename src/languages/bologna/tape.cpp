#include "languages/bologna/tape.hpp"

#include <algorithm>

namespace bitloom::bologna {

void Tape::grow(std::int64_t low, std::int64_t high) {
    if (first_ == end_) first_ = end_ = low;
    if (low < first_) {
        // Growing to the left moves every cell, so it must at least double to stay linear.
        const auto spare = static_cast<std::int64_t>(meter_->available() / 2) / cell_bytes_;
        grow_left(std::max(first_ - low, std::min(end_ - first_, spare)));
    }
    bytes_.grow(static_cast<std::uint64_t>((high + 1 - first_) * cell_bytes_));
    end_ = first_ + static_cast<std::int64_t>(bytes_.size()) / cell_bytes_;
}

void Tape::grow_left(std::int64_t cells) {
    constexpr std::size_t longest_step = 4 << 20;
    const auto used = static_cast<std::size_t>((end_ - first_) * cell_bytes_);
    const auto shift = static_cast<std::size_t>(cells * cell_bytes_);
    bytes_.grow(std::uint64_t{used} + shift);
    auto* const data = static_cast<std::uint8_t*>(bytes_.data());
    for (std::size_t left = used; left > 0;) {
        const std::size_t step = std::min(left, longest_step);
        left -= step;
        std::memmove(data + left + shift, data + left, step);
        std::memset(data + left, 0, std::min(step, shift));
        meter_->spend(step / 8);
    }
    first_ -= cells;
}

}  // namespace bitloom::bologna
