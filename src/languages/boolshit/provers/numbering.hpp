// Numbers distinct values in the order in which they turn up: a vector, and an open-addressed table of its indices.

#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

#include "runtime/memory.hpp"

namespace bitloom::boolshit {

template <typename T>
class Numbering {
    static_assert(std::has_unique_object_representations_v<T> && sizeof(T) % 4 == 0, "values are hashed as words");

public:
    explicit Numbering(Meter& meter) : meter_(meter), values_(meter), slots_(64, vacant, meter) {}

    std::uint32_t size() const { return static_cast<std::uint32_t>(values_.size()); }
    const T& operator[](std::uint32_t number) const { return values_[number]; }

    // The value's number, and whether it is new.
    std::pair<std::uint32_t, bool> insert(const T& value) {
        meter_.spend(16);
        if (2 * ++taken_ > slots_.size()) grow();
        std::uint32_t& slot = slot_for(value);
        if (slot != vacant) {
            --taken_;
            return {slot, false};
        }
        slot = append_apart(value);
        return {slot, true};
    }

    // Gives the value a number of its own, which insert() will never return.
    std::uint32_t append_apart(const T& value) {
        values_.push_back(value);
        return size() - 1;
    }

    MeteredVector<T> take() { return std::move(values_); }

private:
    static constexpr std::uint32_t vacant = UINT32_MAX;

    std::uint32_t& slot_for(const T& value) {
        std::array<std::uint32_t, sizeof(T) / 4> words{};
        std::memcpy(words.data(), &value, sizeof(T));
        std::uint64_t hash = 0;
        for (const std::uint32_t word : words) hash = (hash + word) * 0x9E3779B97F4A7C15U;
        for (auto place = static_cast<std::size_t>(hash >> 32U);; ++place) {
            std::uint32_t& slot = slots_[place & (slots_.size() - 1)];
            if (slot == vacant || values_[slot] == value) return slot;
        }
    }

    void grow() {
        const auto old = std::exchange(slots_, MeteredVector<std::uint32_t>(2 * slots_.size(), vacant, meter_));
        for (const std::uint32_t number : old) {
            meter_.spend(16);
            if (number != vacant) slot_for(values_[number]) = number;
        }
    }

    Meter& meter_;
    MeteredVector<T> values_;
    MeteredVector<std::uint32_t> slots_;
    std::size_t taken_ = 0;
};

}  // namespace bitloom::boolshit
