// A hash table of indices into an array that its user keeps. At eight bytes a slot and no allocation for each entry,
// it is what lets a million names or gates be looked up in a fraction of a second.

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "runtime/meter.hpp"

namespace bitloom::booleanfu {

// Spreads every bit of a number over all the others.
constexpr std::uint64_t scrambled(std::uint64_t bits) {
    for (int round = 0; round < 2; ++round) bits = (bits ^ bits >> 32U) * 0x9E3779B97F4A7C15U;
    return bits ^ bits >> 32U;
}

class IndexTable {
public:
    // The index under this hash that `matches` accepts.
    std::optional<std::uint32_t> find(std::uint64_t hash, const auto& matches, Meter& meter) const {
        if (slots_.empty()) return std::nullopt;
        const auto tag = static_cast<std::uint32_t>(hash);
        for (std::size_t at = wrapped(tag); slots_[at].index != vacant; at = wrapped(at + 1)) {
            meter.spend();
            if (slots_[at].tag == tag && matches(slots_[at].index)) return slots_[at].index;
        }
        return std::nullopt;
    }

    void prefetch(std::uint64_t hash) const {
        if (!slots_.empty()) __builtin_prefetch(&slots_[wrapped(static_cast<std::uint32_t>(hash))]);
    }

    // The table's memory stays held, so that the table may outlive the meter.
    void add(std::uint64_t hash, std::uint32_t index, Meter& meter) {
        if (2 * count_ >= slots_.size()) grow(meter);
        place({static_cast<std::uint32_t>(hash), index}, meter);
        ++count_;
    }

    void clear() {
        std::fill(slots_.begin(), slots_.end(), Slot{});
        count_ = 0;
    }

private:
    static constexpr std::uint32_t vacant = UINT32_MAX;

    struct Slot {
        std::uint32_t tag = 0;
        std::uint32_t index = vacant;
    };

    std::size_t wrapped(std::size_t at) const { return at & (slots_.size() - 1); }

    void place(Slot slot, Meter& meter) {
        std::size_t at = wrapped(slot.tag);
        for (; slots_[at].index != vacant; at = wrapped(at + 1)) meter.spend();
        slots_[at] = slot;
        meter.spend(8);
    }

    void grow(Meter& meter) {
        const std::size_t size = std::max<std::size_t>(2 * slots_.size(), 16);
        meter.hold(std::uint64_t{size} * sizeof(Slot));
        const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(size));
        for (const Slot& slot : old) {
            if (slot.index != vacant) place(slot, meter);
        }
        meter.release(std::uint64_t{old.size()} * sizeof(Slot));
    }

    std::vector<Slot> slots_;  // a power of two of them, at most half in use
    std::size_t count_ = 0;
};

}  // namespace bitloom::booleanfu
