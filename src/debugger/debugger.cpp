#include "debugger/debugger.hpp"

#include <algorithm>
#include <utility>

namespace bitloom::debugger {

Debugger::Debugger(const Loaded& loaded, const Limits& limits, Write write)
    : timeline(loaded, limits, std::move(write)), traps(loaded), source_(loaded.source) {}

void Debugger::begin(Motion motion, std::uint64_t count) {
    const std::size_t depth = timeline.machine().depth();
    if (motion == Motion::finish && depth == 0) misuse("no call, loop or scope is open, so there is none to finish");
    // Going back past an assignment undoes it for good, even where there is no earlier step to go to.
    timeline.undo_assignments(motion == Motion::back && count > timeline.steps() ? 0 : timeline.steps() + 1);
    motion_ = motion;
    count_ = motion == Motion::forward ? UINT64_MAX : count;
    depth_ = SIZE_MAX;
    if (motion == Motion::next) depth_ = depth;
    if (motion == Motion::finish) depth_ = depth - 1;

    origin_ = stretch_start_ = stretch_end_ = timeline.steps();
    target_ = motion == Motion::back ? origin_ - std::min(count, origin_) : 0;
    found_.clear();
}

Stop Debugger::advance(double seconds) {
    constexpr int steps_per_look = 128;  // at the clock
    Meter& meter = timeline.meter();
    const double deadline = meter.seconds_elapsed() + seconds;
    std::optional<Stop> stop;
    Result result = attempt(source_, [&] {
        traps.arm(timeline.machine());
        try {
            do {
                meter.poll();
                // A watch on a huge value makes any step slow.
                for (int left = traps.watches().empty() ? steps_per_look : 4; left > 0 && !stop; --left) {
                    stop = proceed();
                }
            } while (!stop && meter.seconds_elapsed() < deadline);
        } catch (const InputWanted&) {
            stop = {Stop::Reason::input};
        }
    });
    timeline.flush();
    if (result.error) return {.reason = Stop::Reason::failed, .failure = std::move(result)};
    return stop.value_or(Stop{Stop::Reason::busy});
}

std::optional<Stop> Debugger::proceed() {
    if (motion_ == Motion::back) return go_to_target();
    return motion_ == Motion::reverse ? search_back() : go_forward();
}

std::optional<Stop> Debugger::go_forward() {
    if (!timeline.machine().next()) return Stop{Stop::Reason::ended};
    if (count_ == 0) return Stop{Stop::Reason::arrived};
    timeline.step();
    const Machine& machine = timeline.machine();
    if (const std::size_t depth = machine.depth(); depth <= depth_) {
        --count_;
        if (motion_ == Motion::next) depth_ = depth;
    }
    if (traps.empty()) return std::nullopt;
    std::vector<Hit> hits = traps.check(machine);
    if (hits.empty()) return std::nullopt;
    return Stop{machine.next() ? Stop::Reason::trapped : Stop::Reason::ended, std::move(hits)};
}

std::optional<Stop> Debugger::go_to_target() {
    if (timeline.steps() == target_)
        return Stop{found_.empty() ? Stop::Reason::arrived : Stop::Reason::trapped, found_};
    if (timeline.steps() > target_) {
        timeline.rewind(target_);
    } else {
        timeline.step();
    }
    return std::nullopt;
}

std::optional<Stop> Debugger::search_back() {
    if (timeline.steps() < stretch_end_) {
        timeline.step();
        // Going backwards, a watch stops before the command that changes the value: that is the one to look at.
        for (Hit& hit : traps.check(timeline.machine())) {
            const std::uint64_t at = timeline.steps() - (hit.is_watch() ? 1 : 0);
            if (at == origin_) continue;
            if (std::exchange(target_, at) != at) found_.clear();
            found_.push_back(std::move(hit));
        }
    } else if (!found_.empty() || stretch_start_ == 0 || traps.empty()) {
        motion_ = Motion::back;
    } else {
        timeline.rewind(stretch_start_ - 1);
        stretch_end_ = std::exchange(stretch_start_, timeline.steps());
        traps.arm(timeline.machine());
    }
    return std::nullopt;
}

}  // namespace bitloom::debugger
