// Breakpoints and watches. Whether one springs depends only on the machine just before and just after a step, so a
// search backwards finds the very stops that a run forwards does.

#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "languages/load.hpp"

namespace bitloom::debugger {

struct Breakpoint {
    std::size_t number;
    Span command;  // springs whenever this is next
    // For a whole line: it also springs when control comes into this stretch from elsewhere, since a jump or a skip
    // may pass the first command.
    std::optional<Span> line;
};

struct Watch {
    std::size_t number;
    std::string name;
    std::size_t frame;                   // the name is that frame's
    std::optional<std::string> value{};  // nothing while another frame runs
};

struct Hit {
    std::size_t number = 0;  // 0 for one of the program's own stops
    std::string watched{};   // the rest is empty for a breakpoint
    std::string before{};
    std::string after{};

    bool is_watch() const { return !watched.empty(); }
};

class Traps {
public:
    explicit Traps(const Loaded& loaded) : loaded_(loaded), stops_(loaded.program->stops()) {}

    // On the first command at or after the place. These throw wrong usage if there is no such command or name.
    const Breakpoint& add_breakpoint(std::size_t line, std::optional<std::size_t> column);
    const Watch& add_watch(const Machine& machine, std::string name);
    // Returns whether there was one with this number.
    bool remove(std::size_t number);
    void clear();

    bool empty() const { return breakpoints_.empty() && watches_.empty() && stops_.empty(); }
    const std::vector<Breakpoint>& breakpoints() const { return breakpoints_; }
    const std::vector<Watch>& watches() const { return watches_; }

    // The breakpoints on a program's first command. No step leads there, so check() never sees them.
    std::vector<Hit> at_start(const Machine& machine) const;
    // Takes note of the machine before a series of steps.
    void arm(const Machine& machine);
    // After each step: the watches that it sprang, then the breakpoints.
    std::vector<Hit> check(const Machine& machine);

private:
    const Loaded& loaded_;
    std::vector<std::uint32_t> stops_;  // the program's own, which cannot be removed
    std::vector<Breakpoint> breakpoints_;
    std::vector<Watch> watches_;
    std::size_t numbered_ = 0;
    std::optional<Span> last_command_;
    std::size_t last_frame_ = 0;
};

}  // namespace bitloom::debugger
