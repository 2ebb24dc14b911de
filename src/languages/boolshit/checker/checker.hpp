// The checker: all that has to be right for a verdict to be right. It trusts nothing in a proof, searches for nothing,
// and uses no code of the runner or the provers.

#pragma once

#include <cstdint>
#include <optional>

#include "languages/boolshit/proof.hpp"
#include "languages/boolshit/syntax.hpp"

namespace bitloom::boolshit {

// The checker's own run of the program, a byte to a cell.
struct Replay {
    Replay(const Code& code, Meter& meter);

    // Runs on to the given step, and says whether the program gets that far.
    bool run_to(std::uint64_t step);
    bool operator[](std::uint64_t cell) const { return cell < length && cells[static_cast<std::size_t>(cell)] != 0; }

    const Code& code;
    Meter& meter;
    GrowingArray<std::uint8_t> cells;
    std::size_t length = 1;  // how many cells the pointer has visited
    std::size_t pointer = 0;
    std::uint32_t command = 0;
    std::uint64_t steps = 0;
};

// The index of the command after this one, given the bit at the pointer.
inline std::uint32_t command_after(const Code& code, std::uint32_t command, bool bit) {
    const bool jumps = code[command].op == (bit ? Op::close : Op::open);
    return (jumps ? code[command].partner : command) + 1;
}

// The fate of a program whose tape tends to `settled` followed by zeros.
Fate blank_after(Bits settled, Meter& meter);

// Each takes the replay at the proof's step.
std::optional<Fate> confirm(const Ending& proof, const Replay& start);
std::optional<Fate> confirm(const Recurrence& proof, const Replay& start);
std::optional<Fate> confirm(const ClosedSet& proof, const Replay& start);

class Checker {
public:
    Checker(const Code& code, Meter& meter) : code_(code), meter_(meter) {}

    // What the proof shows, or nothing if it does not hold.
    std::optional<Fate> check(const Proof& proof);

private:
    const Code& code_;
    Meter& meter_;
    std::optional<Replay> replay_;  // kept, since the next proof usually starts later
};

}  // namespace bitloom::boolshit
