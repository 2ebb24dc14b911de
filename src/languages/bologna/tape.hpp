// The cells, for the plain machine and for compiled code alike.

#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>

#include "ir/ir.hpp"
#include "runtime/memory.hpp"

namespace bitloom::bologna {

class Tape {
public:
    // Beyond the cells that exist lie some that stay 0, so that a compiled scan of at most this stride ends there.
    static constexpr std::int64_t longest_stride = 64;

    Tape(Meter& meter, unsigned cell_bytes)
        : meter_(&meter),
          bytes_(meter),
          cell_bytes_(cell_bytes),
          padding_(longest_stride + 2 * ir::near_bytes / cell_bytes) {}

    // Makes the cells from `low` to `high` exist, which may move them all.
    void cover(std::int64_t low, std::int64_t high) {
        if (low - padding_ < first_ || high + padding_ >= end_) grow(low - padding_, high + padding_);
    }
    std::int64_t first() const { return first_ + padding_; }
    std::int64_t last() const { return end_ - 1 - padding_; }
    bool covers(std::int64_t index) const { return index >= first_ && index < end_; }
    // Whether these bytes belong to cells that are stored, if only as padding.
    bool stores(std::int64_t address, std::int64_t bytes) const {
        return address >= ir::address_of(this->address(first_)) &&
               address <= ir::address_of(this->address(end_)) - bytes;
    }
    // The first cell that differs, if those that are not stored are 0.
    std::optional<std::int64_t> mismatch(const Tape& other) const;

    std::uint8_t* address(std::int64_t index) const {
        return static_cast<std::uint8_t*>(bytes_.data()) + (index - first_) * cell_bytes_;
    }
    std::int64_t index_of(std::int64_t address) const {
        return (address - ir::address_of(bytes_.data())) / cell_bytes_ + first_;
    }

    std::uint64_t get(std::int64_t index) const {
        if (cell_bytes_ == 1) return *address(index);
        if (cell_bytes_ == 2) return load<std::uint16_t>(index);
        return cell_bytes_ == 4 ? load<std::uint32_t>(index) : load<std::uint64_t>(index);
    }
    std::uint64_t peek(std::int64_t index) const { return covers(index) ? get(index) : 0; }
    // Stores the value's low bits.
    void set(std::int64_t index, std::uint64_t value) {
        if (cell_bytes_ == 1) return store<std::uint8_t>(index, value);
        if (cell_bytes_ == 2) return store<std::uint16_t>(index, value);
        return cell_bytes_ == 4 ? store<std::uint32_t>(index, value) : store<std::uint64_t>(index, value);
    }

private:
    template <typename Cell>
    Cell load(std::int64_t index) const {
        Cell cell = 0;
        std::memcpy(&cell, address(index), sizeof cell);
        return cell;
    }
    template <typename Cell>
    void store(std::int64_t index, std::uint64_t value) {
        const auto cell = static_cast<Cell>(value);
        std::memcpy(address(index), &cell, sizeof cell);
    }

    void grow(std::int64_t low, std::int64_t high);
    void grow_left(std::int64_t cells);

    Meter* meter_;
    GrowingBytes bytes_;
    std::int64_t cell_bytes_;
    std::int64_t padding_;    // also as much as passes and engines may read beyond that
    std::int64_t first_ = 0;  // the cells that are stored, counted from where the pointer starts
    std::int64_t end_ = 0;
};

}  // namespace bitloom::bologna
