// The plain machine. It reads no input and prints nothing: a program only writes its tape.

#pragma once

#include <cstdint>

#include "languages/boolshit/bits.hpp"
#include "languages/boolshit/syntax.hpp"

namespace bitloom::boolshit {

class PlainMachine final : public Machine {
public:
    PlainMachine(const Code& code, Meter& meter);

    std::optional<Span> next() const override;
    void step() override;
    void run_counted(Tally& tally, std::uint64_t most) override;
    std::unique_ptr<Machine> clone() const override { return std::make_unique<PlainMachine>(*this); }

    std::size_t depth() const override { return loops_.size(); }
    std::vector<Span> backtrace(std::size_t most) const override;
    StateView describe(std::size_t most) const override;
    std::optional<TapeView> view_tape() const override;
    std::string inspect(std::string_view name) const override;
    void assign(std::string_view name, std::string_view value) override;

    // Whether there is a next command, and it is no fault.
    bool can_step() const { return next_ < code_.size() && (pointer_ > 0 || code_[next_].op != Op::left); }
    std::uint32_t command() const { return next_; }
    std::uint64_t steps() const { return steps_; }
    std::uint64_t pointer() const { return pointer_; }
    const Bits& tape() const { return tape_; }

private:
    const Code& code_;
    Bits tape_;                           // as far as the pointer has been
    MeteredVector<std::uint32_t> loops_;  // the `[` of each open loop
    std::uint32_t next_ = 0;
    std::uint64_t pointer_ = 0;
    std::uint64_t steps_ = 0;
};

}  // namespace bitloom::boolshit
