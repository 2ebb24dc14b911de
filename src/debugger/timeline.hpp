// A run that can go back. A machine is deterministic once its input is known, so any earlier moment is a copy of the
// machine from before then, plus a replay. The input is recorded, as are the values that the user sets, and output
// counts only when it is new.

#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "languages/load.hpp"
#include "runtime/memory.hpp"

namespace bitloom::debugger {

// Thrown by a step that needs input which nobody has given yet. The step can be tried again.
struct InputWanted {};

using Write = std::function<void(std::string_view)>;

class Timeline {
public:
    // `write` gets each byte of the output once, however often it is replayed.
    Timeline(const Loaded& loaded, const Limits& limits, Write write);

    const Machine& machine() const { return *machine_; }
    std::uint64_t steps() const { return steps_; }
    // How many bytes the program has printed by this step.
    std::uint64_t printed() const { return runtime_.output.position(); }
    // What the program last said that it was about to read, if anything.
    const std::string& prompt() const { return prompt_; }
    Meter& meter() { return runtime_.meter; }

    // Runs one command. If it throws, nothing has happened.
    void step();
    // Goes to a moment no later than `steps`, and as near to it as can be had without running anything.
    void rewind(std::uint64_t steps);
    // Goes to the start, from where the output counts as new again, and forgets what was set.
    void restart(bool keep_input);
    void flush() { runtime_.output.flush(); }

    // Sets a value as Machine::assign does. That belongs to the present step: a replay repeats it on arriving here.
    void assign(std::string name, std::string value);
    // Forgets what was set at this step or later, and rewinds if the present has seen any of it.
    void undo_assignments(std::uint64_t steps);

    void add_input(std::string_view bytes);
    void end_input() { input_ended_ = true; }

private:
    struct Moment {
        std::uint64_t steps = 0;
        std::uint64_t input = 0;
        std::uint64_t output = 0;
    };

    struct Checkpoint {
        Moment moment;
        std::unique_ptr<Machine> machine;
        std::uint64_t bytes;
        std::size_t assigned;
    };

    struct Assignment {
        Moment moment;
        std::string name;
        std::string value;
    };

    Streams streams();
    std::size_t read(std::span<char> buffer);
    void deliver(std::string_view bytes);

    Moment now() const { return {steps_, runtime_.input.position(), runtime_.output.position()}; }
    void seek(Moment moment);
    void step_machine();
    void start_afresh();
    bool recover_memory();
    void with_memory_recovered(const auto& work);
    void replay_assignments();
    void diverge_at(Moment moment);

    void keep_checkpoint();
    void drop_checkpoint();
    std::uint64_t checkpoint_bytes() const;
    std::vector<Checkpoint>::iterator checkpoint_after(std::uint64_t steps);

    const Loaded& loaded_;
    Write write_;
    Runtime runtime_;
    GrowingArray<char> input_;
    std::size_t input_size_ = 0;
    bool input_ended_ = false;
    std::uint64_t delivered_ = 0;
    std::string prompt_;

    std::unique_ptr<Machine> machine_;
    bool copied_ = false;  // whether the machine descends from a checkpoint
    std::uint64_t steps_ = 0;
    std::vector<Checkpoint> checkpoints_;  // in order of time; the start needs none
    std::uint64_t next_checkpoint_ = 0;
    std::uint64_t aim_ = 0;  // of the last rewind

    std::vector<Assignment> assignments_;  // in order of time
    std::size_t assigned_ = 0;             // how many of them the machine has seen
};

}  // namespace bitloom::debugger
