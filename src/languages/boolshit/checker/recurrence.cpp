// Checks a Recurrence by running one period on a tape in which each repeater stands for n copies of its word, n being
// any number. The pointer gets past a repeater in one of two ways. If the cell beyond it continues its pattern, that
// cell is brought to the near side: (ab)ⁿa = a(ba)ⁿ. Otherwise the pointer must sweep it: cross one copy and come out
// at the same command, with the same cells behind it as far as it looked back. Then it crosses n copies alike.

#include <algorithm>
#include <deque>
#include <utility>

#include "languages/boolshit/checker/checker.hpp"

namespace bitloom::boolshit {
namespace {

// The tape is two stacks with their tops at the pointer. An item is a bit, or `first_word` plus the index of a word.
using Stack = MeteredVector<std::uint32_t>;
using Word = std::deque<std::uint8_t, Metered<std::uint8_t>>;  // in the order of the stack that it is on
constexpr std::uint32_t first_word = 2;

class SymbolicState {
public:
    // S(n + `copies`).
    SymbolicState(const Recurrence& proof, const Replay& start, int copies)
        : code_(start.code),
          meter_(start.meter),
          left_(meter_),
          right_(meter_),
          words_(meter_),
          bit_(start[start.pointer]),
          command_(start.command),
          words_on_left_(proof.repeaters.size()) {
        auto repeater = proof.repeaters.begin();
        for (std::size_t cell = 0; cell <= start.pointer; ++cell) {
            meter_.spend();
            for (; repeater != proof.repeaters.end() && repeater->cell == cell; ++repeater) add(repeater->word, copies);
            if (cell < start.pointer) left_.push_back(start[cell]);
        }
        for (std::size_t cell = start.length - 1; cell > start.pointer; --cell) {
            meter_.spend();
            right_.push_back(start[cell]);
        }
    }

    // Takes that many steps, not counting those of sweeps, which for n = 0 are none.
    bool run(std::uint64_t steps) {
        for (std::uint64_t step = 0; step < steps; ++step) {
            if (command_ == code_.size()) return false;
            Stack* const ahead = heading();
            while (ahead != nullptr && !ahead->empty() && ahead->back() >= first_word) {
                if (!rotate(*ahead, ahead->size() - 1) && !sweep(*ahead, steps)) return false;
            }
            if (!take_step()) return false;
        }
        return true;
    }

    // Whether both are the same state for every n. It may miss that they are.
    bool matches(SymbolicState& other) {
        if (command_ != other.command_ || bit_ != other.bit_) return false;
        if (words_on_left_ != words_.size() || right_ != other.right_) return false;
        normalise();
        other.normalise();
        return left_ == other.left_ && words_ == other.words_;
    }

    // The leftmost flip whose place does not depend on n. All others move right as n grows.
    std::optional<std::size_t> fixed_flip() const { return fixed_flip_; }

private:
    void add(const Bits& bits, int copies) {
        left_.push_back(first_word + static_cast<std::uint32_t>(words_.size()));
        Word& word = words_.emplace_back(meter_);
        for (std::uint64_t index = 0; index < bits.size(); ++index) {
            meter_.spend();
            word.push_back(bits[index]);
        }
        for (int copy = 0; copy < copies; ++copy) left_.insert(left_.end(), word.begin(), word.end());
    }

    // The stack that the next command moves into, if it moves.
    Stack* heading() {
        if (code_[command_].op == Op::left) return &left_;
        return code_[command_].op == Op::right ? &right_ : nullptr;
    }
    Stack& opposite(const Stack& side) { return &side == &left_ ? right_ : left_; }

    // Fails at the tape's edge, and before a repeater.
    bool take_step() {
        meter_.spend();
        if (Stack* const ahead = heading()) {
            if (ahead == &right_ && right_.empty()) right_.push_back(0);
            if (ahead->empty() || ahead->back() >= first_word) return false;
            opposite(*ahead).push_back(bit_);
            bit_ = ahead->back() != 0;
            ahead->pop_back();
        } else if (code_[command_].op == Op::flip) {
            bit_ = !bit_;
            if (words_on_left_ == 0) fixed_flip_ = std::min(fixed_flip_.value_or(SIZE_MAX), left_.size());
        }
        command_ = command_after(code_, command_, bit_);
        return true;
    }

    // Swaps the repeater at `index` with the cell beyond it, if the tape stays the same.
    bool rotate(Stack& side, std::size_t index) {
        meter_.spend();
        Word& word = words_[side[index] - first_word];
        if (index == 0 || side[index - 1] != word.back()) return false;
        word.push_front(word.back());
        word.pop_back();
        std::swap(side[index - 1], side[index]);
        return true;
    }

    // The one copy that is crossed stands where the leftmost of the n copies does, so fixed flips are seen.
    bool sweep(Stack& ahead, std::uint64_t most_steps) {
        Stack& behind = opposite(ahead);
        const std::uint32_t item = ahead.back();
        Word& word = words_[item - first_word];
        ahead.pop_back();
        if (&ahead == &left_) --words_on_left_;
        const std::size_t beyond = ahead.size();
        ahead.insert(ahead.end(), word.begin(), word.end());

        const std::pair entry(command_, bit_);
        Stack seen(meter_);  // the cells behind that the pointer has been back to, as they were, nearest first
        std::size_t unseen = behind.size();
        for (std::uint64_t steps = 0; ahead.size() != beyond || heading() != &ahead; ++steps) {
            if (heading() == &behind && behind.size() == unseen) {
                if (unseen == 0) return false;
                seen.push_back(behind[--unseen]);
            }
            if (steps == most_steps || !take_step() || command_ == code_.size()) return false;
        }
        if (entry != std::pair(command_, bit_) || !std::equal(seen.begin(), seen.end(), behind.rbegin())) return false;

        const auto crossed = behind.begin() + static_cast<std::ptrdiff_t>(unseen);
        const auto crossed_end = crossed + static_cast<std::ptrdiff_t>(word.size());
        std::copy(crossed, crossed_end, word.begin());
        *crossed = item;
        behind.erase(crossed + 1, crossed_end);
        if (&behind == &left_) ++words_on_left_;
        return true;
    }

    // Moves every repeater as far left as it goes.
    void normalise() {
        for (std::size_t index = 0; index < left_.size(); ++index) {
            if (left_[index] < first_word) continue;
            for (std::size_t place = index; rotate(left_, place);) --place;
        }
    }

    const Code& code_;
    Meter& meter_;
    Stack left_;
    Stack right_;
    MeteredVector<Word> words_;
    bool bit_;
    std::uint32_t command_;
    std::size_t words_on_left_;
    std::optional<std::size_t> fixed_flip_;
};

bool well_formed(const Recurrence& proof, const Replay& start) {
    std::uint64_t previous = 0;
    for (const Repeater& repeater : proof.repeaters) {
        if (repeater.word.empty() || repeater.cell < previous || repeater.cell > start.pointer) return false;
        previous = repeater.cell;
    }
    return proof.period > 0;
}

// What the tape of S(n) tends to as n grows.
Fate limit_of(const Recurrence& proof, const Replay& start) {
    if (proof.repeaters.empty()) return blank_after(slice(start, 0, start.length, start.meter), start.meter);
    const Repeater& first = proof.repeaters.front();
    return {slice(start, 0, first.cell, start.meter), Fate::Sequel::repeats, first.word};
}

}  // namespace

std::optional<Fate> confirm(const Recurrence& proof, const Replay& start) {
    if (!well_formed(proof, start)) return std::nullopt;
    SymbolicState state(proof, start, 0);
    if (!state.run(proof.period)) return std::nullopt;
    SymbolicState next(proof, start, 1);
    if (!state.matches(next)) return std::nullopt;

    Fate limit = limit_of(proof, start);
    if (!state.fixed_flip()) return limit;
    return Fate{slice(limit, 0, *state.fixed_flip(), start.meter), Fate::Sequel::restless, Bits(start.meter)};
}

}  // namespace bitloom::boolshit
