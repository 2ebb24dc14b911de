#include "languages/bologna/machine.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "source/text.hpp"

namespace bitloom::bologna {

PlainMachine::PlainMachine(const Code& code, Runtime& runtime)
    : state{Tape(runtime.meter, code.rules.cell_bytes), MeteredVector<std::int32_t>(code.deepest, 0, runtime.meter)},
      code_(code),
      runtime_(runtime),
      rounds_(code.deepest, 0, runtime.meter) {
    state.tape.cover(0, code.rules.bounded() ? memory_cells - 1 : 0);
    if (!code.appendix.empty()) runtime.input.replace(code.appendix.substr(1));
}

[[gnu::flatten]] void PlainMachine::run() {
    while (state.command < code_.size()) run_command();
}

[[gnu::flatten]] PlainMachine::Stop PlainMachine::run_until_event() {
    for (std::uint32_t count = 1;; ++count) {
        const std::uint32_t command = state.command;
        const bool event = run_command();
        if (event || state.command == code_.size()) return {command, count, !event};
    }
}

bool PlainMachine::run_command() {
    runtime_.meter.spend();
    const Command& command = code_.commands[state.command];
    if (is_bracket(command.op)) {
        state.command = branch(command);
        return true;
    }
    const std::int64_t before = state.pointer;
    state.command = execute(command, value_of(command.operand()));
    return command.moves_by_constant() && state.pointer - before != command.signed_value();
}

std::optional<Span> PlainMachine::next() const {
    if (has_ended()) return std::nullopt;
    const Command& command = code_.commands[state.command];
    if (is_bracket(command.op) || command.kind != Operand::Kind::repeats) return code_.span(state.command);
    return Span{command.offset + static_cast<std::uint32_t>(repeats_done_), 1};
}

void PlainMachine::step() {
    const Command& command = code_.commands[state.command];
    if (is_bracket(command.op) || command.kind != Operand::Kind::repeats) {
        run_command();
        return;
    }
    runtime_.meter.spend();
    const std::uint32_t following = execute(command, 1);
    if (++repeats_done_ < command.value) return;
    repeats_done_ = 0;
    state.command = following;
}

// Returns the command to run next.
std::uint32_t PlainMachine::execute(const Command& command, std::int64_t x) {
    const Rules& rules = code_.rules;
    const auto cell = [&] { return state.tape.get(state.pointer); };
    switch (command.op) {
        case Op::add:
        case Op::subtract:
            if (rules.overflow_faults) check_overflow(command.op, x);
            state.tape.set(state.pointer, cell() + (command.op == Op::add ? x : -x));
            break;
        case Op::multiply: state.tape.set(state.pointer, cell() * x); break;
        case Op::divide:
            if (x == 0) throw Error(Status::fault, problem_at(code_, state.command, x));
            state.tape.set(state.pointer, rules.number(cell()) / x);
            break;
        case Op::zero: state.tape.set(state.pointer, 0); break;
        case Op::right: move(x); break;
        case Op::left: move(-x); break;
        case Op::seek:
            if (x < 0 || x >= memory_cells) throw Error(Status::fault, problem_at(code_, state.command, x));
            state.pointer = x;
            break;
        case Op::print: runtime_.output.repeat(static_cast<std::uint8_t>(cell()), std::max<std::int64_t>(x, 0)); break;
        case Op::print_cell: runtime_.output.put(static_cast<std::uint8_t>(x)); break;
        case Op::read:
            state.tape.set(state.pointer, read_cell(code_, state.command, runtime_.input, rules.number(cell())));
            break;
        case Op::show_cells: show_cells(); break;
        default: return code_.size();
    }
    return state.command + 1;
}

std::uint32_t PlainMachine::branch(const Command& bracket) {
    const Block& block = code_.block(bracket);
    std::int32_t& count = state.counts[block.depth];
    bool enter = false;
    switch (bracket.op) {
        case Op::open_while:
        case Op::close_while: enter = state.tape.get(state.pointer) != 0; break;
        case Op::open_for: enter = (count = static_cast<std::int32_t>(value_of(block.left))) > 0; break;
        case Op::close_for: enter = --count > 0; break;
        case Op::open_query: enter = holds(value_of(block.left), block.relation, value_of(block.right)); break;
        default: break;
    }
    rounds_[block.depth] = opens(bracket.op) ? 1 : rounds_[block.depth] + 1;
    open_block_ = enter ? static_cast<std::uint32_t>(bracket.value) : block.parent;
    return (enter ? block.open : block.close) + 1;
}

std::int64_t PlainMachine::value_of(Operand operand) const {
    if (operand.constant()) return operand.value;
    return code_.rules.number(state.tape.get(operand.kind == Operand::Kind::cell ? operand.value : state.pointer));
}

void PlainMachine::move(std::int64_t distance) {
    std::int64_t target = state.pointer + distance;
    if (!code_.rules.has_cell(target)) target = past_edge(target);
    state.tape.cover(target, target);
    state.pointer = target;
}

// Where a move ends that aims beyond the tape.
[[gnu::cold, gnu::noinline]] std::int64_t PlainMachine::past_edge(std::int64_t target) const {
    const std::int64_t size = code_.rules.tape_size;
    if (code_.rules.edge == Edge::stop) return target < 0 ? 0 : size - 1;
    if (code_.rules.edge == Edge::wrap) return (target % size + size) % size;
    if (target < 0) {
        fault_after(state.pointer, "`<` leaves the tape, whose first cell is 0",
                    "without --tape-size and --tape-edge the tape has no ends; --tape-edge wrap joins them");
    }
    fault_after(size - 1 - state.pointer, fmt::format("`>` leaves the tape, whose last cell is {}", size - 1),
                "--tape-size gives more cells; --tape-edge wrap joins the ends");
}

[[gnu::noinline]] void PlainMachine::check_overflow(Op op, std::uint64_t amount) const {
    const std::uint64_t largest = code_.rules.cell_mask();
    const std::uint64_t cell = state.tape.get(state.pointer);
    const std::uint64_t room = op == Op::add ? largest - cell : cell;
    if (amount <= room) return;
    fault_after(room,
                op == Op::add ? fmt::format("`+` takes cell {} above {}", state.pointer, largest)
                              : fmt::format("`-` takes cell {} below 0", state.pointer),
                "without --overflow fault, cells wrap");
}

// In a run such as `>>>>`, the one at fault is the first after those that succeed.
void PlainMachine::fault_after(std::uint64_t repeats, std::string message, std::string hint) const {
    const std::uint64_t offset = code_.commands[state.command].offset + repeats_done_ + repeats;
    fault(Span{static_cast<std::uint32_t>(offset)}, std::move(message), std::move(hint));
}

std::int64_t read_cell(const Code& code, std::uint32_t command, Input& input, std::int64_t unchanged) {
    const Rules& rules = code.rules;
    const int first = rules.reads_numbers ? input.peek_past_space() : input.peek();
    if (first == Input::end_of_input) return rules.at_end_of_input ? *rules.at_end_of_input : unchanged;
    if (!rules.reads_numbers) return input.get();

    const bool has_sign = first == '-' || first == '+';
    if (has_sign) input.get();
    if (!is_digit(input.peek())) {
        fault(code.span(command),
              fmt::format("`,` reads a number, but the input has {}{}; --read byte reads bytes instead",
                          describe_byte(first), has_sign ? " without digits" : ""));
    }
    int number = 0;
    while (is_digit(input.peek())) number = (10 * number + input.get() - '0') % 256;
    return first == '-' ? -number : number;
}

Problem problem_at(const Code& code, std::uint32_t command, std::int64_t operand) {
    if (code.commands[command].op == Op::divide) return {code.span(command), "division by zero"};
    return {code.span(command), fmt::format("there is no cell {}", operand),
            operand < 0 ? "cells are signed, so values above 127 are negative; --unsigned makes them 0 to 255"
                        : "the cells are 0 to 29999"};
}

}  // namespace bitloom::bologna
