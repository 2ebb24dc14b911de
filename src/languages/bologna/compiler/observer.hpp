// Runs the plain machine, and writes the profile as it goes.

#pragma once

#include <optional>

#include "engines/tiering.hpp"
#include "languages/bologna/optimiser/profile.hpp"

namespace bitloom::bologna {

class Observer {
public:
    Observer(const Code& code, const Tuning& tuning, Runtime& runtime);

    // Runs to the start of a loop's round.
    std::optional<engines::Guest::Arrival> run();

    // Compiled code has run, from the start of a round of `loop`. It has ended the loop, or stopped inside `block`.
    void skip_to_end(std::uint32_t loop, std::int64_t work);
    void skip_into(std::uint32_t loop, std::uint32_t block, std::int64_t work);

    PlainMachine machine;
    Profile profile;

private:
    // A block that is open, and its present round.
    struct Round {
        std::optional<std::int64_t> pointer{};  // at its start, if that was seen
        std::int64_t clock = 0;
        std::uint64_t number = 1;
    };

    // What is known of a block as a copy loop.
    struct Copying {
        std::int16_t lowest = 0;
        std::int16_t highest = 0;
        std::int8_t direction = 0;  // 0 if it is none
        bool known = false;
    };

    template <typename Cell>
    void hurry();
    bool repeat_in_hurry(std::uint32_t open);
    const Copying& copying(std::uint32_t block);
    void end_round(std::uint32_t block);

    const Code& code_;
    Meter& meter_;
    State& state_ = machine.state;
    MeteredVector<Round> rounds_;      // by depth
    MeteredVector<Copying> copyings_;  // by block
    void (Observer::*hurry_)();
    std::int64_t clock_ = 0;  // all the work so far
};

}  // namespace bitloom::bologna
