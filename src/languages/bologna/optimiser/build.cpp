#include <algorithm>
#include <cstdlib>
#include <utility>

#include "languages/bologna/optimiser/copy_loop.hpp"
#include "languages/bologna/optimiser/displacement.hpp"
#include "languages/bologna/optimiser/optimise.hpp"

namespace bitloom::bologna {
namespace {

// Builds the body of one block, and by recursion those in it.
class TreeBuilder {
public:
    // `pointer` is its number in Bologna's memory, if that is known.
    TreeBuilder(Job& job, const Displacements& displacements, std::optional<std::int64_t> pointer)
        : job_(job),
          code_(job.code),
          rules_(job.code.rules),
          algebra_(job.algebra),
          displacements_(displacements),
          pointer_(pointer) {}

    Body build(std::uint32_t begin, std::uint32_t end) {
        for (at_ = begin; at_ < end; ++at_) {
            job_.meter.spend(64);
            if (is_full()) flush();
            if (effect_.is_empty()) effect_start_ = at_;
            translate(code_.commands[at_]);
        }
        flush();
        return std::move(body_);
    }

private:
    bool is_full() {
        constexpr Offset farthest = 1 << 22;  // so that offsets do not overflow
        return std::exchange(overgrown_, false) || effect_.assignments.size() > job_.tuning.built.assignments ||
               std::abs(effect_.move) > farthest;
    }

    void flush() {
        if (!effect_.is_empty()) add(effect_start_, std::exchange(effect_, {}));
        effect_start_ = at_;
    }

    void add(std::uint32_t command, auto what) {
        job_.lease.resize(job_.lease.bytes() + 3 * sizeof(Node));
        body_.push_back({command, std::move(what)});
    }

    void assign(Offset cell, Expr value) {
        effect_.assign(cell, value, algebra_);
        overgrown_ = overgrown_ || !fits(algebra_[value], job_.tuning.built);
    }

    Expr current() { return effect_.value_of(effect_.move, algebra_); }

    // An absolute cell may be one that has been assigned, so it is read at the start of an effect.
    Amount amount(Operand operand) {
        if (operand.constant()) return {.constant = operand.value};
        if (operand.kind == Operand::Kind::current_cell) return {current()};
        if (pointer_)
            return {effect_.value_of(effect_.move + static_cast<Offset>(operand.value - *pointer_), algebra_)};
        flush();
        return {algebra_.absolute(operand.value)};
    }

    Expr wrapped(const Amount& amount) { return amount.cell.value_or(algebra_.constant(amount.constant)); }

    void translate(const Command& command) {
        switch (command.op) {
            case Op::add:
            case Op::subtract:
            case Op::multiply:
            case Op::divide: return arithmetic(command.op, amount(command.operand()));
            case Op::zero: return assign(effect_.move, Algebra::zero);
            case Op::left:
            case Op::right:
            case Op::seek: return move(command);
            case Op::open_while:
                if (job_.tuning.copy_loops && copy(static_cast<std::uint32_t>(command.value))) return;
                break;
            default: break;
        }
        flush();
        switch (command.op) {
            case Op::print: return add(at_, Print{current(), amount(command.operand())});
            case Op::print_cell: return add(at_, Print{wrapped(amount(command.operand())), {.constant = 1}});
            case Op::read: return add(at_, Read{});
            case Op::exit:
            case Op::show_cells: return add(at_, Exit{});
            default: return block(command);
        }
    }

    void arithmetic(Op op, const Amount& x) {
        if (op == Op::divide) return assign(effect_.move, divided(current(), x));
        if (op == Op::multiply) return assign(effect_.move, algebra_.product(current(), wrapped(x)));
        const std::uint64_t sign = op == Op::add ? 1 : algebra_.mask();
        assign(effect_.move,
               x.cell ? algebra_.add(current(), *x.cell, sign) : algebra_.plus(current(), sign * x.constant));
    }

    Expr is_negative(Expr cell) {
        return rules_.signed_cells ? algebra_.below(algebra_.constant(INT8_MAX), cell) : Algebra::zero;
    }

    Expr divided(Expr dividend, const Amount& x) {
        if (!x.cell && x.constant > UINT8_MAX) return Algebra::zero;
        const auto negated_if = [&](Expr condition, Expr value) {
            return algebra_.select(condition, algebra_.negate(value), value);
        };
        const Expr divisor = wrapped(x);
        const Expr divisor_sign = x.cell ? is_negative(divisor) : Algebra::zero;
        effect_.require(algebra_.is_set(divisor), Block::none);
        const Expr size =
            algebra_.quotient(negated_if(is_negative(dividend), dividend), negated_if(divisor_sign, divisor));
        return negated_if(divisor_sign, negated_if(is_negative(dividend), size));
    }

    void move(const Command& command) {
        constexpr std::int64_t longest = 1 << 28;  // no source has room for more, so only Bologna's operands do
        const bool constant = command.operand().constant();
        const bool seeks = command.op == Op::seek;
        const bool inside = constant && (!seeks || command.value < memory_cells);
        if (inside && pointer_) {
            const std::int64_t to =
                seeks ? command.value
                      : std::clamp<std::int64_t>(*pointer_ + command.signed_value(), 0, memory_cells - 1);
            effect_.move += static_cast<Offset>(to - *std::exchange(pointer_, to));
        } else if (constant && !seeks && !job_.profile.meets_edge(at_) &&
                   command.value < (rules_.edge == Edge::stop ? memory_cells : longest)) {
            effect_.move += static_cast<Offset>(command.signed_value());
            if (rules_.edge != Edge::none) effect_.visits.include({effect_.move, effect_.move});
        } else {
            flush();
            add(at_, Place{command.op, amount(command.operand())});
            pointer_ = seeks && inside && job_.tuning.known_pointer ? std::optional<std::int64_t>(command.value)
                                                                    : std::nullopt;
        }
    }

    bool copy(std::uint32_t block) {
        const auto loop = as_copy_loop(code_, code_.blocks[block]);
        if (!loop || job_.region.loop == block) return false;
        if (pointer_) {
            if (*pointer_ + loop->lowest < 0 || *pointer_ + loop->highest >= memory_cells) return false;
        } else if (rules_.edge != Edge::none) {
            for (std::uint32_t i = at_; i < code_.blocks[block].close; ++i) {
                if (job_.profile.meets_edge(i) || job_.profile[block].fenced) return false;
            }
            effect_.visits.include(
                Range{static_cast<Offset>(loop->lowest), static_cast<Offset>(loop->highest)}.moved(effect_.move));
        }
        const Expr count = current();
        for_each_addition(loop->body, [&](std::int64_t offset, std::uint64_t amount) {
            const Offset cell = effect_.move + static_cast<Offset>(offset);
            if (offset != 0)
                assign(cell, algebra_.add(effect_.value_of(cell, algebra_), count, amount * loop->direction));
        });
        assign(effect_.move, Algebra::zero);
        at_ = code_.blocks[block].close;
        return true;
    }

    // Signed cells are in order once 128 is added, and a constant may lie beyond them all.
    Expr compared(const Amount& left, char relation, const Amount& right) {
        const std::int64_t bias = rules_.signed_cells ? -INT8_MIN : 0;
        const auto beyond = [&](const Amount& x) { return !x.cell && x.constant + bias > UINT8_MAX; };
        if (beyond(left) || beyond(right) || (!left.cell && !right.cell)) {
            return holds(left.constant, relation, right.constant) ? Algebra::one : Algebra::zero;
        }
        const Expr x = algebra_.plus(wrapped(left), bias);
        const Expr y = algebra_.plus(wrapped(right), bias);
        if (relation == '<' || relation == '>') return relation == '<' ? algebra_.below(x, y) : algebra_.below(y, x);
        return relation == '=' ? algebra_.is_zero(algebra_.subtract(x, y)) : algebra_.is_set(algebra_.subtract(x, y));
    }

    void block(const Command& open) {
        const Block& block = code_.block(open);
        const auto index = static_cast<std::uint32_t>(open.value);
        Loop loop{Loop::Kind::once, index, algebra_.is_set(current()), {}};
        if (open.op == Op::open_query) loop.test = compared(amount(block.left), block.relation, amount(block.right));
        if (open.op == Op::open_for) loop.test = compared(loop.count = amount(block.left), '>', {});
        loop.clears = open.op == Op::open_while;
        loop.entered = job_.region.loop == index;
        if (job_.region.leaves_out(code_, job_.profile, index)) {
            loop.body.push_back({block.open, Exit{}});
        } else {
            if (open.op != Op::open_query) loop.kind = loop.clears ? Loop::Kind::while_set : Loop::Kind::counted;
            if (pointer_ && !displacements_.at(open.value).returns_to(*pointer_)) pointer_.reset();
            loop.body = TreeBuilder(job_, displacements_, pointer_).build(block.open + 1, block.close);
        }
        // Running a `{` again would start its count afresh.
        const std::uint32_t resume = loop.entered ? at_ + 1 : at_;
        add(resume, std::move(loop));
        at_ = block.close;
    }

    Job& job_;
    const Code& code_;
    const Rules& rules_;
    Algebra& algebra_;
    const Displacements& displacements_;
    std::optional<std::int64_t> pointer_;
    Body body_;
    std::uint32_t at_ = 0;  // the command being translated
    Effect effect_;         // of those since the last node
    std::uint32_t effect_start_ = 0;
    bool overgrown_ = false;
};

}  // namespace

Body build_tree(Job& job) {
    const Displacements displacements = job.code.rules.edge == Edge::stop
                                            ? survey_displacements(job.code, job.region, job.profile, job.meter)
                                            : Displacements(job.meter);
    return TreeBuilder(job, displacements, job.region.pointer)
        .build(job.region.begin(job.code), job.region.end(job.code));
}

}  // namespace bitloom::bologna
