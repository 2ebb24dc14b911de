// The fast runner, which the provers watch. It takes a run of moves at once, and crosses a loop of nothing but moves a
// word at a time. It still counts the plain machine's steps, since that is how a proof says where it starts.

#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "languages/boolshit/bits.hpp"
#include "languages/boolshit/syntax.hpp"

namespace bitloom::boolshit {

constexpr std::uint64_t no_cell = UINT64_MAX;

class Runner {
public:
    Runner(const Code& code, Meter& meter);

    // Takes one or more steps. Returns false instead at the program's end, or before a `<` on cell 0.
    bool advance();
    bool stopped() const { return stopped_; }

    // The index of the next command.
    std::uint32_t command() const { return operations_[next_].command; }
    std::uint64_t steps() const { return steps_; }
    std::uint64_t pointer() const { return pointer_; }
    // As far as the pointer has been.
    const Bits& tape() const { return tape_; }
    // The leftmost cell flipped since the last call, or no_cell.
    std::uint64_t take_leftmost_flip() { return std::exchange(leftmost_flip_, no_cell); }

private:
    // A scan is the `]` of a loop such as `[>>]`.
    enum class Kind : std::uint8_t { left, right, flip, open, close, scan_left, scan_right, end };

    struct Operation {
        Kind kind;
        std::uint32_t operand;  // how many cells to move, or the operation at the matching bracket
        std::uint32_t command;
    };

    void close_loop(std::uint32_t open, std::uint32_t command);
    void scan_left(std::uint64_t stride);
    void scan_right(std::uint64_t stride);
    bool stop();

    Meter& meter_;
    MeteredVector<Operation> operations_;
    Bits tape_;
    std::uint32_t next_ = 0;
    std::uint64_t pointer_ = 0;
    std::uint64_t steps_ = 0;
    std::uint64_t leftmost_flip_ = no_cell;
    bool stopped_ = false;
};

inline bool Runner::advance() {
    meter_.spend();
    const Operation& operation = operations_[next_];
    switch (operation.kind) {
        case Kind::left:
            if (operation.operand > pointer_) return stop();
            pointer_ -= operation.operand;
            steps_ += operation.operand - 1;
            break;
        case Kind::right:
            tape_.extend(pointer_ + operation.operand + 1);
            pointer_ += operation.operand;
            steps_ += operation.operand - 1;
            break;
        case Kind::flip:
            tape_.flip(pointer_);
            leftmost_flip_ = std::min(leftmost_flip_, pointer_);
            break;
        case Kind::open:
            if (!tape_[pointer_]) next_ = operation.operand;
            break;
        case Kind::close:
            if (tape_[pointer_]) next_ = operation.operand;
            break;
        case Kind::scan_left: scan_left(operation.operand); break;
        case Kind::scan_right: scan_right(operation.operand); break;
        case Kind::end: return stop();
    }
    ++next_;
    ++steps_;
    return true;
}

}  // namespace bitloom::boolshit
