// Runs the plain machine, and writes the profile as it goes.

#pragma once

#include <optional>

#include "engines/tiering.hpp"
#include "languages/bologna/optimiser/profile.hpp"

namespace bitloom::bologna {

class Observer {
public:
    Observer(const Code& code, Runtime& runtime);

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

    bool run_copy_loop(const Block& block);
    void end_round(std::uint32_t block);

    const Code& code_;
    State& state_ = machine.state;
    MeteredVector<Round> rounds_;  // by depth
    std::int64_t clock_ = 0;       // all the work so far
};

}  // namespace bitloom::bologna
