#include "runtime/meter.hpp"

#include <fmt/core.h>

#include <limits>

#include "source/text.hpp"

namespace bitloom {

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
    if (limits_.timeout && seconds >= *limits_.timeout) {
        throw TimeLimit(Status::limit,
                        {std::nullopt, fmt::format("time limit reached (--timeout {})", *limits_.timeout)});
    }
    if (tick_ && seconds >= next_tick_) {
        next_tick_ = seconds + seconds_per_tick;
        tick_();
    }
}

double Meter::seconds_elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

void Meter::refuse_memory() const {
    throw MemoryLimit(Status::limit, {std::nullopt, fmt::format("memory limit reached (--max-memory {})",
                                                                size_text(limits_.max_memory))});
}

}  // namespace bitloom
