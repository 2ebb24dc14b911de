// Finds loops that count their cell down, and add 1 to a binary number that lies along the tape, as this one does to
// the digits in cells 6, 9, 12 and so on:
//
//     [>>>>>>[>>>]++[-<<<]<<<-]
//
// A round can differ only by how far the carry goes. So it is tried for each length of carry, looking at nothing but
// the digits up to the first 0. If all those trials add 1, then so does every round, and n rounds are one addition.

#include <map>
#include <utility>

#include "languages/bologna/optimiser/optimise.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

struct Digits {
    Offset first;
    Offset stride;
    int count;

    Offset cell(int nth) const { return first + nth * stride; }
};

// The digits can only be where the body's first sweep goes.
std::optional<Digits> find_digits(const Body& body, int count) {
    Offset at = 0;
    for (const Node& node : body) {
        if (const Effect* const effect = std::get_if<Effect>(&node.what)) {
            at += effect->move;
            continue;
        }
        const Loop* const loop = std::get_if<Loop>(&node.what);
        const Effect* const round = loop != nullptr ? sole_effect(loop->body) : nullptr;
        return round != nullptr && round->move != 0 ? std::optional(Digits{at, round->move, count}) : std::nullopt;
    }
    return std::nullopt;
}

// One round, on so many 1s and then a 0.
class Trial {
public:
    Trial(const Digits& digits, int carries, Job& job) : digits_(digits), carries_(carries), job_(job) {
        for (int nth = 0; nth <= carries; ++nth) cells_[digits.cell(nth)] = {nth < carries ? 1U : 0U, true};
    }

    // Whether it adds 1 to the digits, takes 1 from the loop's cell, and does nothing else.
    bool counts(const Block& loop) {
        if (!run(loop) || at_ != 0 || cells_[0].known) return false;
        ++cells_[0].value;
        --cells_[digits_.cell(carries_)].value;
        return ranges::all_of(cells_, [&](const auto& each) { return (each.second.value & job_.algebra.mask()) == 0; });
    }

    std::vector<Offset> zeros;  // the other cells that it has tested, taking them to start as 0
    Range visits{0, 0};

private:
    struct Cell {
        std::uint64_t value = 0;
        bool known = false;  // otherwise the value is what has been added
    };

    bool is_digit(Offset cell) const {
        const Offset distance = cell - digits_.first;
        return distance % digits_.stride == 0 && distance / digits_.stride >= 0 &&
               distance / digits_.stride < digits_.count;
    }

    bool run(const Block& loop) {
        constexpr std::int32_t longest_move = 1 << 12;  // so that all a trial's moves fit an Offset
        const Code& code = job_.code;
        int steps = 40 * (carries_ + 2);  // a round that takes more for each digit may never end
        for (std::uint32_t i = loop.open + 1; i < loop.close; ++i) {
            const Command& command = code.commands[i];
            if (--steps < 0 || job_.profile.meets_edge(i)) return false;
            if (command.op == Op::open_while || command.op == Op::close_while) {
                Cell& cell = cells_[at_];
                if (!cell.known && is_digit(at_)) return false;
                if (!std::exchange(cell.known, true)) zeros.push_back(at_);
                const Block& block = code.block(command);
                i = (cell.value & job_.algebra.mask()) != 0 ? block.open : block.close;
            } else if (command.adds_constant()) {
                cells_[at_].value += static_cast<std::uint64_t>(command.signed_value());
            } else if (command.moves_by_constant() && command.value <= longest_move) {
                at_ += static_cast<Offset>(command.signed_value());
                visits.include({at_, at_});
            } else {
                return false;
            }
        }
        return true;
    }

    const Digits& digits_;
    int carries_;
    Job& job_;
    std::map<Offset, Cell> cells_;
    Offset at_ = 0;
};

}  // namespace

std::optional<Effect> leap_tape_counter(const Loop& loop, Job& job) {
    Algebra& algebra = job.algebra;
    const auto digits =
        find_digits(loop.body, std::min(8 * static_cast<int>(job.code.rules.cell_bytes), job.tuning.most_digits));
    if (!digits) return std::nullopt;

    // A digit takes part if it and all below it are 0 or 1, and the cells that a carry so far tests are 0.
    Effect leap{.origins = from_tape_counter};
    std::vector<Offset> zeros;
    std::vector<Expr> takes_part;
    Expr usable = Algebra::one;
    Expr room = Algebra::zero;  // how much can be added before those overflow
    for (int nth = 0; nth < digits->count; ++nth) {
        Trial trial(*digits, nth, job);
        if (!trial.counts(job.code.blocks[loop.block])) return std::nullopt;
        if (job.code.rules.edge != Edge::none) leap.visits.include(trial.visits);
        const Expr digit = algebra.cell(digits->cell(nth));
        usable = algebra.gate(algebra.below(digit, algebra.constant(2)), usable);
        for (const Offset cell : trial.zeros) {
            if (!ranges::contains(zeros, cell))
                usable = algebra.gate(algebra.is_zero(algebra.cell(zeros.emplace_back(cell))), usable);
        }
        takes_part.push_back(usable);
        room = algebra.add(room, algebra.gate(usable, algebra.inverse(digit)), std::uint64_t{1} << nth);
    }
    // The digits are the opposite of the room's bits.
    const Expr rounds = algebra.minimum(algebra.cell(0), room);
    const Expr room_after = algebra.subtract(room, rounds);
    leap.assign(0, algebra.subtract(algebra.cell(0), rounds), algebra);
    for (int nth = 0; nth < digits->count; ++nth) {
        const Expr bit = algebra.remainder(algebra.quotient(room_after, algebra.constant(std::uint64_t{1} << nth)),
                                           algebra.constant(2));
        const Offset cell = digits->cell(nth);
        leap.assign(cell,
                    algebra.select(takes_part[static_cast<std::size_t>(nth)], algebra.inverse(bit), algebra.cell(cell)),
                    algebra);
    }
    return leap;
}

}  // namespace bitloom::bologna
