// Containers whose memory counts towards the limit. None may outlive its meter.

#pragma once

#include <cstddef>
#include <cstring>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

#include "runtime/meter.hpp"

namespace bitloom {

// An allocator for the standard containers: `MeteredVector<int> numbers(meter);`.
template <typename T>
struct Metered {
    using value_type = T;

    Metered(Meter& meter) : meter(&meter) {}
    template <typename U>
    Metered(const Metered<U>& other) : meter(other.meter) {}

    T* allocate(std::size_t count) {
        meter->hold(footprint(count));
        return std::allocator<T>().allocate(count);
    }
    void deallocate(T* items, std::size_t count) {
        meter->release(footprint(count));
        std::allocator<T>().deallocate(items, count);
    }
    bool operator==(const Metered&) const = default;

    // The heap's own header and padding count too: they dominate when blocks are tiny.
    static std::uint64_t footprint(std::uint64_t count) {
        return count * sizeof(T) + 24;  // NOLINT(bugprone-sizeof-expression): T may well be a pointer
    }

    Meter* meter;
};

template <typename T>
using MeteredVector = std::vector<T, Metered<T>>;

// Holds memory that something else allocates, until it goes out of scope.
class Lease {
public:
    explicit Lease(Meter& meter, std::uint64_t bytes = 0) : meter_(&meter) { resize(bytes); }
    Lease(const Lease& other) : Lease(*other.meter_, other.bytes_) {}
    Lease(Lease&& other) noexcept : meter_(other.meter_), bytes_(std::exchange(other.bytes_, 0)) {}
    Lease& operator=(Lease other) noexcept {
        std::swap(meter_, other.meter_);
        std::swap(bytes_, other.bytes_);
        return *this;
    }
    ~Lease() { meter_->release(bytes_); }

    void resize(std::uint64_t bytes) {
        meter_->resize(bytes_, bytes);
        bytes_ = bytes;
    }
    std::uint64_t bytes() const { return bytes_; }
    Meter& meter() const { return *meter_; }

private:
    Meter* meter_;
    std::uint64_t bytes_ = 0;
};

// Zeroed bytes that grow at the end. Unlike a vector, which needs its old and its new block at once, it can use the
// whole memory limit, and growing never takes long enough to miss a timeout.
class GrowingBytes {
public:
    explicit GrowingBytes(Meter& meter) : lease_(meter) {}
    GrowingBytes(const GrowingBytes& other);
    GrowingBytes(GrowingBytes&&) noexcept = default;
    GrowingBytes& operator=(const GrowingBytes& other) { return *this = GrowingBytes(other); }
    GrowingBytes& operator=(GrowingBytes&&) noexcept = default;

    // Makes the size at least `bytes`. The data may move.
    void grow(std::uint64_t bytes);
    std::size_t size() const { return static_cast<std::size_t>(lease_.bytes()); }
    void* data() const { return data_.get(); }

private:
    struct Free {
        void operator()(void* data) const;
    };

    void reallocate(std::uint64_t bytes);

    Lease lease_;
    std::unique_ptr<void, Free> data_;
};

// GrowingBytes seen as items, for which all-zero bytes must be a value.
template <typename T>
class GrowingArray {
    static_assert(std::is_trivially_copyable_v<T>);

public:
    explicit GrowingArray(Meter& meter) : bytes_(meter) {}

    // Makes the size at least `count`, and usually more. The items may move.
    void grow(std::uint64_t count) {
        if (count > size()) bytes_.grow(count * sizeof(T));
    }
    std::size_t size() const { return bytes_.size() / sizeof(T); }
    T* begin() const { return static_cast<T*>(bytes_.data()); }
    T* end() const { return begin() + size(); }
    T& operator[](std::size_t index) const { return begin()[index]; }

private:
    GrowingBytes bytes_;
};

}  // namespace bitloom
