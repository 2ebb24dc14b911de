// Where a run's steps go. The counts are exact: the plain machine takes every step, as the debugger would.

#pragma once

#include <cstdint>
#include <vector>

#include "languages/load.hpp"

namespace bitloom::tools {

// One command, or a row of commands of one byte that each ran equally often.
struct Heat {
    static constexpr int levels = 4;

    Span span;
    std::uint64_t count;  // how often each ran
    bool is_row;
    int level;  // 0 if they never ran; otherwise up to `levels` for the hottest, on a logarithmic scale

    // Of those commands that start in a part of the source.
    std::uint64_t steps_in(Span part) const;
};

// A label, a loop or a scope.
struct Hotspot {
    Section section;
    std::uint64_t steps;      // of the commands in its text
    std::uint64_t own_steps;  // less those of the sections inside it
    std::uint64_t entries;    // how often its first command ran
};

struct Profile {
    std::uint64_t commands = 0;    // in the text
    std::uint64_t characters = 0;  // of those commands, with their operands
    std::uint64_t steps = 0;
    std::uint64_t cells = 0;
    bool finished = false;            // whether the machine ran to the program's end
    std::vector<Hotspot> hotspots{};  // the ten with most steps of their own, the hottest first
    std::vector<Heat> heat{};         // of all the commands, in source order
};

// Counts the steps of one machine. It needs no part of the run to make the profile, however that has ended.
class Profiler {
public:
    // A machine that is not meant to end, as Boolshit's, is followed this far unless Limits::max_steps says otherwise.
    static constexpr std::uint64_t endless_steps = 1'000'000;

    // `loaded` has a program, and outlives the profiler.
    explicit Profiler(const Loaded& loaded) : loaded_(loaded), tally_(loaded.source.size()) {}

    // Takes at most this many steps, and returns whether there are more to take. Throws at a fault or a limit.
    bool advance(Machine& machine, Meter& meter, std::uint64_t steps);
    // Starts a machine and takes all its steps.
    void run(Runtime& runtime);

    // Of the steps so far.
    Profile profile() const;

private:
    const Loaded& loaded_;
    Tally tally_;
    bool finished_ = false;
};

}  // namespace bitloom::tools
