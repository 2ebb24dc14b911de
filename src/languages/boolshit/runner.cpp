#include "languages/boolshit/runner.hpp"

#include <array>
#include <bit>

namespace bitloom::boolshit {
namespace {

// The cells of a word on which a scan lands, starting with the lowest, and how far on its next landing is.
struct Comb {
    std::uint64_t teeth = 0;
    std::uint64_t reach = 0;
};

constexpr auto combs = [] {
    std::array<Comb, 64> all{};
    for (std::size_t stride = 1; stride < all.size(); ++stride) {
        for (Comb& comb = all[stride]; comb.reach < 64; comb.reach += stride) {
            comb.teeth |= std::uint64_t{1} << comb.reach;
        }
    }
    return all;
}();

Comb comb_for(std::uint64_t stride) { return stride < 64 ? combs[static_cast<std::size_t>(stride)] : Comb{1, stride}; }

}  // namespace

Runner::Runner(const Code& code, Meter& meter) : meter_(meter), operations_(meter), tape_(meter) {
    MeteredVector<std::uint32_t> open(meter);
    operations_.reserve(code.size() + 1);
    for (std::uint32_t index = 0; index < code.size(); ++index) {
        meter.spend();
        const Op op = code[index].op;
        if (op == Op::flip) {
            operations_.push_back({Kind::flip, 0, index});
        } else if (op == Op::open) {
            open.push_back(static_cast<std::uint32_t>(operations_.size()));
            operations_.push_back({Kind::open, 0, index});
        } else if (op == Op::close) {
            close_loop(open.back(), index);
            open.pop_back();
        } else if (index > 0 && code[index - 1].op == op) {
            ++operations_.back().operand;
        } else {
            operations_.push_back({op == Op::left ? Kind::left : Kind::right, 1, index});
        }
    }
    operations_.push_back({Kind::end, 0, static_cast<std::uint32_t>(code.size())});
    tape_.extend(1);
}

void Runner::close_loop(std::uint32_t open, std::uint32_t command) {
    const auto close = static_cast<std::uint32_t>(operations_.size());
    const Operation body = operations_.back();
    operations_[open].operand = close;
    if (close == open + 2 && (body.kind == Kind::left || body.kind == Kind::right)) {
        operations_.push_back({body.kind == Kind::left ? Kind::scan_left : Kind::scan_right, body.operand, command});
    } else {
        operations_.push_back({Kind::close, open, command});
    }
}

void Runner::scan_right(std::uint64_t stride) {
    const Comb comb = comb_for(stride);
    std::uint64_t cell = pointer_;
    for (; (~tape_.word_at(cell) & comb.teeth) == 0; cell += comb.reach) meter_.spend();
    cell += std::countr_zero(~tape_.word_at(cell) & comb.teeth);
    tape_.extend(cell + 1);
    steps_ += (cell - pointer_) / stride * (stride + 1);
    pointer_ = cell;
}

void Runner::scan_left(std::uint64_t stride) {
    const Comb comb = comb_for(stride);
    const std::uint64_t teeth = comb.teeth << std::countl_zero(comb.teeth);
    std::uint64_t cell = pointer_;
    for (; cell >= comb.reach; cell -= comb.reach) {
        meter_.spend();
        if (const std::uint64_t zeros = ~tape_.word_at(cell - 63) & teeth; zeros != 0) {
            cell -= std::countl_zero(zeros);
            break;
        }
    }
    while (cell >= stride && tape_[cell]) cell -= stride;
    steps_ += (pointer_ - cell) / stride * (stride + 1);
    pointer_ = cell;
    // With no zero to stop at, the loop's body runs once more, and meets the edge.
    if (tape_[cell]) next_ -= 2;
}

bool Runner::stop() {
    if (operations_[next_].kind == Kind::left) steps_ += std::exchange(pointer_, 0);
    stopped_ = true;
    return false;
}

}  // namespace bitloom::boolshit
