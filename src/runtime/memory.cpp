#include "runtime/memory.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>

namespace bitloom {

void GrowingBytes::Free::operator()(void* data) const { std::free(data); }

GrowingBytes::GrowingBytes(const GrowingBytes& other) : lease_(other.lease_.meter()) {
    if (other.size() == 0) return;
    reallocate(other.size());
    std::memcpy(data(), other.data(), size());
}

void GrowingBytes::grow(std::uint64_t bytes) {
    // Large blocks are remapped rather than copied, so doubling is needed only while they are small.
    constexpr std::uint64_t longest_step = 4 << 20;
    const std::uint64_t old = size();
    if (bytes <= old) return;
    Meter& meter = lease_.meter();
    reallocate(std::max(bytes, old + std::min({old, longest_step, meter.available() / 2})));
    for (std::uint64_t done = old; done < size(); done += longest_step) {
        const std::uint64_t step = std::min<std::uint64_t>(size() - done, longest_step);
        std::memset(static_cast<char*>(data()) + done, 0, static_cast<std::size_t>(step));
        meter.spend(step / 4);
    }
}

void GrowingBytes::reallocate(std::uint64_t bytes) {
    const std::uint64_t old = size();
    lease_.resize(bytes);
    void* const moved = std::realloc(data(), size());
    if (moved == nullptr) {
        lease_.resize(old);
        throw std::bad_alloc();
    }
    static_cast<void>(data_.release());
    data_.reset(moved);
}

}  // namespace bitloom
