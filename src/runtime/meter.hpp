// Enforces the limits on time and memory without threads or signals: whoever works reports it with spend(), and every
// so often that looks at the clock; whoever allocates in proportion to the job asks hold() first.

#pragma once

#include <algorithm>
#include <bitloom/bitloom.hpp>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <new>
#include <optional>
#include <utility>
#include <vector>

#include "source/diagnostics.hpp"

namespace bitloom {

// These have their own types because a search may want to catch them and say how far it got.
struct TimeLimit : Error {
    using Error::Error;
};
struct MemoryLimit : Error {
    using Error::Error;
};

Problem time_limit(double timeout);

class Meter {
public:
    // How much work may pass between two polls. A unit is roughly one command, or one word of memory gone through.
    static constexpr std::int64_t fuel_per_poll = 1 << 18;
    // Comes on top of every memory limit, so that the smallest limit still runs small programs.
    static constexpr std::uint64_t free_bytes = 1 << 20;

    explicit Meter(const Limits& limits = {});
    Meter(const Meter&) = delete;
    Meter& operator=(const Meter&) = delete;

    void spend(std::uint64_t work = 1) {
        fuel_ -= static_cast<std::int64_t>(work);
        if (fuel_ < 0) [[unlikely]] {
            poll();
        }
    }
    // Throws if time is up or the work is cancelled.
    void poll();
    // Calls `tick` from poll(), some thirty times a second and once more when time is up.
    void on_tick(std::function<void()> tick) { tick_ = std::move(tick); }

    double seconds_elapsed() const;
    // Leaves a stretch of time out of that, and so out of the timeout.
    void excuse(std::chrono::steady_clock::duration time) { started_ += time; }
    const Limits& limits() const { return limits_; }

    // Throws, holding nothing more, if that would pass the limit.
    void hold(std::uint64_t bytes) { resize(0, bytes); }
    void release(std::uint64_t bytes) noexcept {
        held_ -= bytes;
        blocks_ -= bytes > 0 ? 1 : 0;
    }
    void resize(std::uint64_t from, std::uint64_t to) {
        if (to > from && to - from > available()) refuse_memory();
        held_ += to - from;
        blocks_ += (from == 0 ? 1 : 0) - (to == 0 ? 1 : 0);
    }
    std::uint64_t held() const { return held_; }
    std::uint64_t available() const { return capacity_ - held_; }

private:
    double seconds_to_release() const;
    [[noreturn]] void refuse_memory() const;

    Limits limits_;
    std::chrono::steady_clock::time_point started_;
    std::int64_t fuel_ = fuel_per_poll;
    double next_tick_ = 0;
    std::function<void()> tick_;
    std::uint64_t capacity_;
    std::uint64_t held_ = 0;
    std::int64_t blocks_ = 0;  // roughly how many allocations make that up
};

// For work that only saves time, such as compiling: the program itself may still fit. Returns whether it was done.
bool if_memory_allows(const auto& work) {
    try {
        work();
        return true;
    } catch (const MemoryLimit&) {
        return false;
    } catch (const std::bad_alloc&) {
        return false;
    }
}

// reserve and push_back for a vector that outlives the meter, such as a parser's result. Its memory stays held.
template <typename T>
void reserve(Meter& meter, std::vector<T>& items, std::size_t capacity) {
    std::vector<T> larger;
    const std::uint64_t bytes = std::uint64_t{capacity} * sizeof(T);
    if (bytes <= meter.available()) larger.reserve(capacity);
    meter.hold(bytes);
    for (T& item : items) {
        meter.spend();
        larger.push_back(std::move(item));
    }
    meter.release(std::uint64_t{items.capacity()} * sizeof(T));
    items = std::move(larger);
}

template <typename T>
T& append(Meter& meter, std::vector<T>& items, std::type_identity_t<T> item) {
    if (items.size() == items.capacity()) reserve(meter, items, std::max<std::size_t>(2 * items.size(), 16));
    return items.emplace_back(std::move(item));
}

// Reserves an item for each offset below `size` that passes the test, so that a parser's result never has to be copied
// and can fill the memory limit. If that is too much, parsing may still find a syntax error first.
template <typename T>
void reserve_counted(Meter& meter, std::vector<T>& items, std::size_t size, const auto& counts) {
    std::size_t count = 0;
    for (std::size_t at = 0; at < size; ++at) {
        if (at % 4096 == 0) meter.spend(4096);
        count += counts(at) ? 1 : 0;
    }
    if_memory_allows([&] { reserve(meter, items, count); });
}

}  // namespace bitloom
