// The debugger that the terminal and the page share. It never waits: a motion is begun, and then advanced a slice of
// time at a go, until it stops. Between slices the host may give input, change the traps, or begin another motion.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "debugger/timeline.hpp"
#include "debugger/traps.hpp"

namespace bitloom::debugger {

enum class Motion {
    step,     // `count` commands
    next,     // likewise, but a call, loop or scope that one opens is run to its end
    finish,   // out of the innermost call, loop or scope
    forward,  // to a trap or the end
    back,     // exactly `count` commands back, whatever traps lie between
    reverse,  // back to a trap or the start
};

struct Stop {
    enum class Reason {
        busy,     // the slice is over: advance again
        input,    // give the timeline input, or its end, and advance again
        arrived,  // the motion is complete
        trapped,
        ended,
        failed,  // the next command cannot run: a fault, a limit, or Limits::cancel
    };

    Reason reason = Reason::arrived;
    std::vector<Hit> hits{};
    Result failure{};
};

class Debugger {
public:
    // `loaded` has a program, and outlives the debugger.
    Debugger(const Loaded& loaded, const Limits& limits, Write write);

    void begin(Motion motion, std::uint64_t count = 1);
    // Works on the motion for about this long, and delivers the output so far.
    Stop advance(double seconds);

    Timeline timeline;
    Traps traps;

private:
    // Each takes one step, or does something as short. Nothing means that there is more to do.
    std::optional<Stop> proceed();
    std::optional<Stop> go_forward();
    std::optional<Stop> go_to_target();
    std::optional<Stop> search_back();

    const Source& source_;
    Motion motion_ = Motion::step;
    std::uint64_t count_ = 0;
    std::size_t depth_ = 0;  // a step of a forward motion counts once the machine is no deeper than this

    std::uint64_t target_ = 0;  // where a backward motion ends, as far as is known
    std::vector<Hit> found_;
    // The search replays one stretch after another, the latest first, and keeps the last stop in each.
    std::uint64_t origin_ = 0;
    std::uint64_t stretch_start_ = 0;
    std::uint64_t stretch_end_ = 0;
};

}  // namespace bitloom::debugger
