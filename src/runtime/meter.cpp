#include "runtime/meter.hpp"

#include <fmt/core.h>

#include <limits>

#include "source/text.hpp"

namespace bitloom {

Problem time_limit(double timeout) { return {std::nullopt, fmt::format("time limit reached (--timeout {})", timeout)}; }

Meter::Meter(const Limits& limits)
    : limits_(limits),
      started_(limits.since ? *limits.since : std::chrono::steady_clock::now()),
      capacity_(std::min<std::uint64_t>(limits.max_memory, std::numeric_limits<std::ptrdiff_t>::max() - free_bytes) +
                free_bytes) {}

void Meter::poll() {
    constexpr double seconds_per_tick = 0.03;
    fuel_ = fuel_per_poll;
    if (limits_.cancel != nullptr && limits_.cancel->load(std::memory_order_relaxed)) {
        throw Error(Status::cancelled, {std::nullopt, "cancelled"});
    }
    const double seconds = seconds_elapsed();
    const bool late = limits_.timeout && seconds + seconds_to_release() >= *limits_.timeout;
    if (tick_ && (late || seconds >= next_tick_)) {
        next_tick_ = seconds + seconds_per_tick;
        tick_();
    }
    if (late) throw TimeLimit(Status::limit, time_limit(*limits_.timeout));
}

double Meter::seconds_elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

// Giving a gigabyte back takes a tenth of a second or more, so a run that holds much must stop early to end on time.
double Meter::seconds_to_release() const {
    constexpr double per_byte = 1.2e-10;
    constexpr double per_block = 2e-8;
    return static_cast<double>(held_) * per_byte + static_cast<double>(std::max<std::int64_t>(blocks_, 0)) * per_block;
}

void Meter::refuse_memory() const {
    throw MemoryLimit(Status::limit, {std::nullopt, fmt::format("memory limit reached (--max-memory {})",
                                                                size_text(limits_.max_memory))});
}

}  // namespace bitloom
