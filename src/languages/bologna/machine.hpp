// The definition of Bologna and of brainfuck. Compiled code shares this machine's state, and hands over to it wherever
// something unusual happens: an edge of the memory, a fault.

#pragma once

#include "languages/bologna/code.hpp"
#include "languages/bologna/tape.hpp"

namespace bitloom::bologna {

struct State {
    Tape tape;
    MeteredVector<std::int32_t> counts;  // by depth: the rounds that each open for loop has left, this one included
    std::int64_t pointer = 0;
    std::uint32_t command = 0;
};

class PlainMachine final : public Machine {
public:
    PlainMachine(const Code& code, Runtime& runtime);

    void run();

    struct Stop {
        std::uint32_t command;  // the last that ran
        std::uint32_t commands_run;
        bool ended;  // and nothing else has happened
    };
    // Runs until a bracket has run, an edge of the memory stops or wraps a move, or the program ends.
    Stop run_until_event();

    std::optional<Span> next() const override;
    bool has_ended() const override { return state.command == code_.size(); }
    void step() override;
    std::unique_ptr<Machine> clone() const override { return std::make_unique<PlainMachine>(*this); }
    void run_counted(Tally& tally, std::uint64_t most) override;
    std::size_t depth() const override;
    std::vector<Span> backtrace(std::size_t most) const override;
    StateView describe(std::size_t most) const override;
    std::optional<TapeView> view_tape() const override;
    std::string inspect(std::string_view name) const override;
    void assign(std::string_view name, std::string_view value) override;

    // Whether it has taken only some steps of a run such as `+++`.
    bool is_within_command() const { return repeats_done_ > 0; }
    std::uint32_t open_block() const { return open_block_; }

    State state;

private:
    // Runs the next command with all its repeats, and returns whether that was an event.
    bool run_command();
    std::uint32_t execute(const Command& command, std::int64_t x);
    std::uint32_t branch(const Command& bracket);
    std::int64_t value_of(Operand operand) const;
    void move(std::int64_t distance);
    std::int64_t past_edge(std::int64_t target) const;
    void check_overflow(Op op, std::uint64_t amount) const;
    [[noreturn]] void fault_after(std::uint64_t repeats, std::string message, std::string hint) const;

    void show_cells() const;
    std::int64_t cell_named(std::string_view name) const;
    Panel describe_cells(std::size_t most) const;
    Item cell_item(std::int64_t index) const;
    Panel describe_loops(std::size_t most) const;

    const Code& code_;
    Runtime& runtime_;
    std::int32_t repeats_done_ = 0;  // a debugger takes `+++` in three steps
    std::uint32_t open_block_ = Block::none;
    MeteredVector<std::uint64_t> rounds_;  // by depth: which round each open loop is in
};

// What the `,` at `command` makes of a cell.
std::int64_t read_cell(const Code& code, std::uint32_t command, Input& input, std::int64_t unchanged);

// What is wrong when a `/` or a `:` faults with this operand.
Problem problem_at(const Code& code, std::uint32_t command, std::int64_t operand);

}  // namespace bitloom::bologna
