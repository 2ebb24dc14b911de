#include "languages/bologna/compiler/lower.hpp"

#include <algorithm>
#include <cstdlib>

#include "languages/bologna/compiler/tape_access.hpp"

namespace bitloom::bologna {
namespace {

using ir::Label;
using ir::Value;

constexpr std::int64_t fuel_per_fill = 1 << 15;

constexpr ir::Helper refuel{"refuel", [](ir::Context& base, std::int64_t, std::int64_t) -> std::int64_t {
                                auto& context = static_cast<TapeContext&>(base);
                                context.start_at(context.state.tape.index_of(context.pointer));
                                return 0;
                            }};

constexpr ir::Helper print_many{
    "print_many", [](ir::Context& context, std::int64_t byte, std::int64_t times) -> std::int64_t {
        context.runtime.output.repeat(static_cast<std::uint8_t>(byte), std::max<std::int64_t>(times, 0));
        return 0;
    }};

constexpr ir::Helper read_number{"read_number", [](ir::Context& context, std::int64_t command, std::int64_t unchanged) {
                                     return read_cell(static_cast<TapeContext&>(context).code,
                                                      static_cast<std::uint32_t>(command), context.runtime.input,
                                                      unchanged);
                                 }};

// The cells that the loop at `open` uses most, if it is short and only computes on cells near an unmoving pointer.
std::vector<Offset> cells_worth_registers(const Steps& steps, std::size_t open) {
    constexpr std::size_t most_steps = 48;
    constexpr std::size_t most_cells = 7;
    std::map<Offset, int> uses;
    for (std::size_t i = open, depth = 0; i == open || depth > 0; ++i) {
        const Step& step = steps[i];
        const bool computes =
            step.kind == Step::Kind::assign || step.kind == Step::Kind::open || step.kind == Step::Kind::close;
        if (!computes || i == open + most_steps) return {};
        depth += step.kind == Step::Kind::open ? 1 : 0;
        depth -= step.kind == Step::Kind::close ? 1 : 0;
        for (const Quantity& quantity : {step.x, step.y}) {
            if (quantity.kind == Quantity::Kind::absolute && i != open) return {};
        }
        for (const Assignment& assignment : step.effect) ++uses[assignment.cell];
    }
    std::vector<Offset> cells;
    cells.reserve(uses.size());
    for (const auto& [cell, count] : uses) cells.push_back(cell);
    std::stable_sort(cells.begin(), cells.end(), [&](Offset a, Offset b) { return uses[a] > uses[b]; });
    cells.resize(std::min(cells.size(), most_cells));
    return cells;
}

class StepLowering {
public:
    StepLowering(const Steps& steps, TapeContext& context, bool for_registers)
        : steps_(steps),
          context_(context),
          rules_(context.code.rules),
          for_registers_(for_registers),
          builder_(context, refuel),
          tape_(builder_, context, for_registers),
          exits_(context.runtime.meter),
          blocks_(context.runtime.meter) {}

    Lowered run() {
        for (std::size_t i = 0; i < steps_.size(); ++i) {
            work_ += 1 + static_cast<std::int64_t>(steps_[i].effect.size());
            lower_step(i, steps_[i]);
        }
        return {builder_.finish(), std::move(exits_), tape_.farthest() + all_moves_};
    }

private:
    struct OpenBlock {
        const Step* step;
        Label body;
        Label after;
        std::int64_t work_before;
        Value count{};  // in a temporary, if nothing in the body can leave
        bool keeps_registers = false;
    };

    void lower_step(std::size_t index, const Step& step) {
        switch (step.kind) {
            case Step::Kind::assign: return tape_.assign(step.effect, steps_[index + 1].cell);
            case Step::Kind::arithmetic: return arithmetic(step);
            case Step::Kind::print: return print(step);
            case Step::Kind::read: return read(step);
            case Step::Kind::move:
                all_moves_ += std::abs(step.x.value);
                work_ += rules_.bounded() ? 0 : std::abs(step.x.value) * rules_.cell_bytes;
                return builder_.update(builder_.pointer(), ir::Op::add, step.x.value * rules_.cell_bytes);
            case Step::Kind::place: return place(step);
            case Step::Kind::scan: return builder_.scan(tape_.cell(step.cell), step.x.value * rules_.cell_bytes);
            case Step::Kind::guard: return guard(step);
            case Step::Kind::leave: return leave(step);
            case Step::Kind::open: return open(index, step);
            case Step::Kind::close: return close();
        }
    }

    void leave(const Step& step) {
        builder_.leave(exits_.size());
        exits_.push_back({step.command, step.cell, step.last_command});
    }

    void leave_if(const ir::Test& test, const Step& step) {
        builder_.rarely(test, [&] { leave(step); });
    }

    void guard(const Step& step) {
        const Value pointer = builder_.pointer();
        if (step.x.value < step.cell || step.after_scan) leave_if(pointer < tape_.address(-step.x.value), step);
        if (step.y.value > step.cell || step.after_scan)
            leave_if(pointer >= tape_.address(memory_cells - step.y.value), step);
    }

    void arithmetic(const Step& step) {
        const Value cell = tape_.cell(step.cell);
        switch (context_.code.commands[step.command].op) {
            case Op::add: return builder_.update(cell, ir::Op::add, tape_.bits(step.x));
            case Op::subtract: return builder_.update(cell, ir::Op::subtract, tape_.bits(step.x));
            case Op::multiply: return builder_.update(cell, ir::Op::multiply, tape_.bits(step.x));
            default:
                const Value divisor = tape_.number(step.x);
                leave_if(divisor == 0, step);
                builder_.assign(cell, ir::Op::divide, tape_.number({Quantity::Kind::near, step.cell}), divisor);
        }
    }

    void print(const Step& step) {
        const Value byte = tape_.bits(step.x);
        const Value times = tape_.number(step.y);
        if (times.constant() == 1) return builder_.put(byte);
        builder_.call(print_many, byte, times);
    }

    void read(const Step& step) {
        const Value cell = tape_.cell(step.cell);
        if (rules_.reads_numbers) return builder_.assign(cell, builder_.call(read_number, step.command, cell));
        const Label done = builder_.label();
        builder_.get(cell, [&] {
            if (rules_.at_end_of_input) builder_.assign(cell, *rules_.at_end_of_input);
            builder_.jump(done);
        });
        builder_.place(done);
    }

    void place(const Step& step) {
        const Op op = context_.code.commands[step.command].op;
        const Value x = tape_.number(step.x);
        if (op == Op::seek) {
            leave_if(!below(x, memory_cells), step);
            return builder_.assign(builder_.pointer(), ir::Op::add, x, tape_.address(0));
        }
        const Value from = builder_.pointer() + step.cell;
        builder_.assign(builder_.pointer(), ir::Op::minimum,
                        maximum(op == Op::right ? from + x : from - x, tape_.address(0)),
                        tape_.address(memory_cells - 1));
    }

    ir::Test condition(const Step& step) {
        if (step.y.kind == Quantity::Kind::constant && step.y.value == 0 &&
            (step.relation == '!' || step.relation == '=')) {
            const ir::Test is_zero = tape_.unsigned_number(step.x) == 0;
            return step.relation == '=' ? is_zero : !is_zero;
        }
        const Value x = tape_.number(step.x);
        const Value y = tape_.number(step.y);
        if (step.relation == '<' || step.relation == '>') return step.relation == '<' ? x < y : x > y;
        return step.relation == '=' ? x == y : x != y;
    }

    Value stored_count(const Step& open) {
        const std::uint32_t depth = context_.code.block(context_.code.commands[open.command]).depth;
        return builder_.copy(ir::address_of(&context_.state.counts[depth])).at(0, sizeof(std::int32_t));
    }

    void open(std::size_t index, const Step& step) {
        OpenBlock block{&step, builder_.label(), builder_.label(), work_};
        if (step.relation != 0) builder_.branch(!condition(step), block.after);
        const bool repeats = step.repeat != Step::Repeat::never;
        const std::vector<Offset> cells =
            repeats && for_registers_ && !in_registers_ ? cells_worth_registers(steps_, index) : std::vector<Offset>{};
        block.keeps_registers = !cells.empty();
        in_registers_ = in_registers_ || block.keeps_registers;
        if (step.repeat == Step::Repeat::counted && in_registers_) {
            block.count = builder_.copy(step.counting ? stored_count(step) : tape_.number(step.x));
        } else if (step.repeat == Step::Repeat::counted && !step.counting) {
            const Value count = tape_.number(step.x);
            builder_.assign(stored_count(step), count);
        }
        tape_.keep_in_registers(cells);
        builder_.place(block.body);
        blocks_.push_back(block);
    }

    void close() {
        const OpenBlock block = blocks_.back();
        const Step& open = *block.step;
        blocks_.pop_back();
        if (open.repeat != Step::Repeat::never) {
            builder_.spend(
                std::min<std::int64_t>(std::exchange(work_, block.work_before) - block.work_before, INT32_MAX));
        }
        if (open.repeat == Step::Repeat::while_set) {
            builder_.branch(tape_.unsigned_number({Quantity::Kind::near, open.cell}) != 0, block.body);
        } else if (open.repeat == Step::Repeat::counted) {
            const Value count = block.count.exists() ? block.count : stored_count(open);
            builder_.update(count, ir::Op::add, -1);
            builder_.branch(count != 0, block.body);
        }
        if (block.keeps_registers) {
            tape_.write_back();
            in_registers_ = false;
        }
        builder_.place(block.after);
    }

    const Steps& steps_;
    TapeContext& context_;
    const Rules& rules_;
    bool for_registers_;
    ir::Builder builder_;
    TapeAccess tape_;
    MeteredVector<Exit> exits_;
    MeteredVector<OpenBlock> blocks_;
    bool in_registers_ = false;
    std::int64_t work_ = 0;  // that no loop has spent yet
    std::int64_t all_moves_ = 0;
};

}  // namespace

void TapeContext::start_at(std::int64_t cell) {
    runtime.meter.spend(std::max<std::int64_t>(fuel_per_fill - fuel, 0));
    const std::int64_t distance = reach + fuel_per_fill / code.rules.cell_bytes;
    if (!code.rules.bounded()) state.tape.cover(cell - distance, cell + distance);
    pointer = ir::address_of(state.tape.address(0)) + cell * code.rules.cell_bytes;
    fuel = fuel_per_fill;
}

Lowered lower(const Steps& steps, TapeContext& context, bool for_registers) {
    return StepLowering(steps, context, for_registers).run();
}

}  // namespace bitloom::bologna
