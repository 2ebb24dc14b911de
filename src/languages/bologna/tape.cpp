#include "languages/bologna/tape.hpp"

#include <algorithm>
#include <array>

namespace bitloom::bologna {

std::optional<std::int64_t> Tape::mismatch(const Tape& other) const {
    constexpr std::int64_t stretch = 256;
    static constexpr std::array<std::uint64_t, stretch> zeros{};
    const auto cells_of = [](const Tape& tape, std::int64_t at) -> const void* {
        return tape.covers(at) ? static_cast<const void*>(tape.address(at)) : zeros.data();
    };
    for (std::int64_t at = std::min(first_, other.first_); at < std::max(end_, other.end_);) {
        std::int64_t end = at + stretch;
        for (const std::int64_t edge : {first_, end_, other.first_, other.end_})
            end = edge > at ? std::min(end, edge) : end;
        const auto bytes = static_cast<std::size_t>((end - at) * cell_bytes_);
        if (std::memcmp(cells_of(*this, at), cells_of(other, at), bytes) != 0) {
            while (peek(at) == other.peek(at)) ++at;
            return at;
        }
        at = end;
    }
    return std::nullopt;
}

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
