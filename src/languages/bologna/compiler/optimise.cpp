#include "languages/bologna/compiler/optimise.hpp"

#include <algorithm>
#include <cstdlib>

#include "languages/bologna/compiler/fold.hpp"
#include "languages/bologna/compiler/level.hpp"
#include "languages/bologna/compiler/motion.hpp"
#include "languages/bologna/tape.hpp"

namespace bitloom::bologna {
namespace {

using Repeat = Step::Repeat;
using StepKind = Step::Kind;

Quantity literal(std::int64_t value) { return {Quantity::Kind::constant, value}; }
Quantity near(Offset cell) { return {Quantity::Kind::near, cell}; }
bool is_literal(Quantity quantity) { return quantity.kind == Quantity::Kind::constant; }

class Optimiser {
public:
    Optimiser(const Code& code, const Region& region, const Profile& profile, Meter& meter)
        : code_(code),
          rules_(code.rules),
          region_(region),
          profile_(profile),
          meter_(meter),
          algebra_(code.rules.cell_mask()),
          motions_(survey_motions(code, region, profile, meter)),
          steps_(meter),
          level_(steps_, algebra_),
          outer_(meter) {}

    Steps run() {
        if (region_.whole_program) level_.ledger = Ledger::all_zero();
        if (rules_.bounded()) level_.origin = region_.pointer;
        // The plain machine has run a loop's bracket already, and running a `{` again would start its count afresh.
        new_guard(region_.whole_program ? 0 : region_.begin + 1);
        for (at_ = region_.begin; at_ < region_.end; ++at_) {
            meter_.spend(128);
            translate(code_.commands[at_]);
        }
        leave();
        return std::move(steps_);
    }

private:
    // A block that is open, with the level round it as it was at the bracket: unflushed, in case the block folds away.
    struct Outer {
        Level level;
        std::size_t open;  // its step; the one before is kept free for the level's changes
        bool returns;      // whether the body ends on the cell where it began
    };

    Step here(StepKind kind, Quantity x = {}, Quantity y = {}) const { return {kind, at_, level_.cell, x, y}; }
    void leave() { level_.emit(here(StepKind::leave)); }

    Quantity quantity_at(Offset cell) const {
        const auto known = level_.ledger.known(cell);
        return known ? literal(rules_.number(*known)) : near(cell);
    }

    Quantity quantity(Operand operand) const {
        if (operand.constant()) return literal(operand.value);
        if (operand.kind == Operand::Kind::current_cell) return quantity_at(level_.cell);
        if (level_.origin) return quantity_at(static_cast<Offset>(operand.value - *level_.origin));
        return {Quantity::Kind::absolute, operand.value};
    }

    void translate(const Command& command) {
        if (opens(command.op)) return open(command);
        if (closes(command.op)) return close(command);
        const Quantity x = quantity(command.operand());
        switch (command.op) {
            case Op::zero: return level_.assign(level_.cell, {});
            case Op::left:
            case Op::right: return move(command, x);
            case Op::seek: return seek(x);
            case Op::print: return print(quantity_at(level_.cell), x);
            case Op::print_cell: return print(x, literal(1));
            case Op::exit: return leave();
            case Op::read: break;
            default:
                if (fold_arithmetic(command.op, x)) return;
        }
        level_.emit(here(command.op == Op::read ? StepKind::read : StepKind::arithmetic, x));
        level_.overwrite(level_.cell);
    }

    bool fold_arithmetic(Op op, Quantity x) {
        if (x.kind == Quantity::Kind::absolute) return false;
        const Polynomial cell = Polynomial::cell(level_.cell);
        const Polynomial operand =
            is_literal(x) ? algebra_.constant(x.value) : Polynomial::cell(static_cast<Offset>(x.value));
        if (op == Op::divide) {
            const Quantity dividend = quantity_at(level_.cell);
            if (!is_literal(x) || x.value == 0 || !is_literal(dividend)) return false;
            level_.assign(level_.cell, algebra_.constant(dividend.value / x.value));
        } else {
            level_.assign(level_.cell, *(op == Op::multiply ? algebra_.product(cell, operand)
                                                            : algebra_.sum(cell, operand, op == Op::add ? 1 : -1)));
        }
        return true;
    }

    void print(Quantity byte, Quantity times) {
        if (!is_literal(byte) || !is_literal(times)) level_.flush();
        steps_.push_back(here(StepKind::print, byte, times));
    }

    // A move by a cell's value counts as unknown even if that is known, since the survey of motions could not tell.
    void move(const Command& command, Quantity x) {
        const std::int64_t target = level_.cell + command.signed_value();
        if (!command.operand().constant()) return place(x);
        if (level_.origin) {
            level_.cell = static_cast<Offset>(std::clamp<std::int64_t>(*level_.origin + target, 0, memory_cells - 1) -
                                              *level_.origin);
            return;
        }
        if (rules_.bounded() && (profile_.stops[at_] || command.value >= memory_cells)) return place(x);
        // A body this wide fails its guard in any case; the limit only keeps offsets from overflowing.
        level_.cell = static_cast<Offset>(std::clamp<std::int64_t>(target, -(1 << 28), 1 << 28));
        if (!level_.guard) return;
        Step& guard = steps_[*level_.guard];
        guard.x.value = std::min<std::int64_t>(guard.x.value, level_.cell);
        guard.y.value = std::max<std::int64_t>(guard.y.value, level_.cell);
        guard.last_command = at_;
    }

    void seek(Quantity x) {
        const bool inside = is_literal(x) && x.value >= 0 && x.value < memory_cells;
        if (inside && level_.origin) {
            level_.cell = static_cast<Offset>(x.value - *level_.origin);
            return;
        }
        place(x);
        if (!inside) return;
        level_.origin = x.value;
        level_.guard.reset();
    }

    void place(Quantity x) {
        level_.emit(here(StepKind::place, x));
        level_.cell = 0;
        lose_pointer(at_ + 1);
    }

    void lose_pointer(std::uint32_t next_command) {
        level_.forget_all();
        level_.origin.reset();
        new_guard(next_command);
    }

    // It starts by vouching for one cell, and widens as moves are met.
    void new_guard(std::uint32_t next_command) {
        level_.guard.reset();
        if (!rules_.bounded() || level_.origin) return;
        level_.guard = steps_.size();
        steps_.push_back({StepKind::guard, next_command, level_.cell, literal(level_.cell), literal(level_.cell)});
    }

    Step opening(const Command& command) const {
        const Block& block = code_.block(command);
        const bool entered = !region_.whole_program && at_ == region_.begin;
        Step step = here(StepKind::open, quantity(block.left), quantity(block.right));
        step.relation = block.relation;
        if (command.op != Op::open_query) {
            const bool counted = command.op == Op::open_for;
            step = here(StepKind::open, counted ? step.x : quantity_at(level_.cell), literal(0));
            step.relation = counted ? '>' : '!';
            step.repeat = counted ? Repeat::counted : Repeat::while_set;
            step.counting = counted && entered;
        }
        if (entered || (is_literal(step.x) && is_literal(step.y) && holds(step.x.value, step.relation, step.y.value)))
            step.relation = 0;
        return step;
    }

    void open(const Command& command) {
        Step step = opening(command);
        const bool dead = step.relation != 0 && is_literal(step.x) && is_literal(step.y);
        if (dead || profile_.leaves_out(code_, region_, command)) {
            if (!dead) leave_if_entered(std::move(step));
            at_ = code_.block(command).close;
            return;
        }
        const Motion& motion = motions_.at(command.value);
        const bool returns = level_.origin ? motion.returns_to(*level_.origin + level_.cell) : motion.balanced();
        if (!returns && std::abs(level_.cell) > 64) {  // so that offsets stay short enough for one byte of code
            level_.emit(here(StepKind::move, literal(level_.cell)));
            if (level_.origin) *level_.origin += level_.cell;
            level_.forget_all();
            level_.cell = 0;
            level_.guard.reset();
            step = opening(command);
        }
        steps_.push_back({StepKind::assign});
        steps_.push_back(std::move(step));
        outer_.push_back({std::move(level_), steps_.size() - 1, returns});

        const Level& outer = outer_.back().level;
        level_ = Level(steps_, algebra_);
        level_.cell = outer.cell;
        level_.origin = returns ? outer.origin : std::nullopt;
        level_.guard = outer.guard;
        if (!returns || profile_.fenced[command.value]) new_guard(at_ + 1);
    }

    void leave_if_entered(Step step) {
        const bool tests_cell = std::exchange(step.repeat, Repeat::never) == Repeat::while_set;
        level_.emit(std::move(step));
        leave();
        steps_.push_back({StepKind::close});
        if (tests_cell) level_.ledger.learn(level_.cell, 0);
    }

    void close(const Command& command) {
        Outer outer = std::move(outer_.back());
        outer_.pop_back();
        Level body = std::exchange(level_, std::move(outer.level));
        const bool guarded = outer.open + 1 < steps_.size() && steps_[outer.open + 1].kind == StepKind::guard;
        const bool one_effect = steps_.size() == outer.open + (guarded ? 2 : 1);
        if (outer.returns && one_effect && fold_loop(outer.open, body, guarded)) return;

        Step& open = steps_[outer.open];
        const Offset distance = body.cell - level_.cell;
        const bool is_scan = open.repeat == Repeat::while_set && one_effect && !outer.returns &&
                             body.ledger.changes().empty() && std::abs(distance) <= Tape::longest_stride &&
                             distance != 0 && (!guarded || open.command + 2 == at_);
        steps_[outer.open - 1].effect = level_.take_changes();
        if (is_scan) {
            steps_.resize(outer.open);
            steps_.push_back(here(StepKind::scan, literal(distance)));
        } else {
            if (open.repeat == Repeat::while_set && body.ledger.known(body.cell) == 0) open.repeat = Repeat::never;
            body.flush();
            if (distance != 0) steps_.push_back(here(StepKind::move, literal(distance)));
            steps_.push_back({StepKind::close});
        }
        if (outer.returns) {
            level_.forget_writes_of(body);
        } else {
            lose_pointer(at_ + 1);
            if (level_.guard) steps_.back().after_scan = is_scan;
        }
        if (command.op == Op::close_while) level_.ledger.learn(level_.cell, 0);
    }

    // Replaces a loop whose body is one effect by that of all its rounds. Returns false, changing nothing, if it
    // cannot.
    bool fold_loop(std::size_t first_step, Level& body, bool guarded) {
        const Step open = steps_[first_step];
        if (open.repeat == Repeat::never || open.counting || open.x.kind == Quantity::Kind::absolute) return false;
        const auto stages = fold(algebra_, open, body.ledger.changes(), level_.ledger, rules_.signed_cells);
        if (!stages) return false;
        if (!guarded && (open.relation == 0 || !stages->conditional) && !stages->second) {
            steps_.resize(first_step - 1);
            for (const Effect& effect : stages->first) level_.apply(effect);
            return true;
        }
        steps_[first_step - 1].effect = level_.take_changes();
        steps_[first_step].repeat = Repeat::never;
        // A folded for loop stores no count, so if its guard fails the plain machine must take it from the `{`.
        if (guarded && open.repeat == Repeat::counted) steps_[first_step + 1].command = open.command;
        Level inside(steps_, algebra_);
        for (const Effect& effect : stages->first) inside.apply(effect);
        if (stages->second) {
            inside.emit({.kind = StepKind::open, .x = near(open.cell), .relation = '!'});
            inside.apply(*stages->second);
            inside.emit({StepKind::close});
        }
        inside.emit({StepKind::close});
        level_.forget_writes_of(inside);
        if (open.repeat == Repeat::while_set) level_.ledger.learn(level_.cell, 0);
        return true;
    }

    const Code& code_;
    const Rules& rules_;
    const Region& region_;
    const Profile& profile_;
    Meter& meter_;
    Algebra algebra_;
    Motions motions_;
    Steps steps_;
    Level level_;
    MeteredVector<Outer> outer_;
    std::uint32_t at_ = 0;  // the command being translated
};

}  // namespace

Steps optimise(const Code& code, const Region& region, const Profile& profile, Meter& meter) {
    return Optimiser(code, region, profile, meter).run();
}

}  // namespace bitloom::bologna
