#include "languages/bologna/compiler/commands.hpp"

namespace bitloom::bologna {
namespace {

using ir::Value;

constexpr ir::Helper print_many{
    .name = "print_many",
    .function = [](ir::Context& context, std::int64_t byte, std::int64_t times) -> std::int64_t {
        context.runtime.output.repeat(static_cast<std::uint8_t>(byte), std::max<std::int64_t>(times, 0));
        return 0;
    },
    .touches_cells = false};

constexpr ir::Helper read_number{.name = "read_number",
                                 .function =
                                     [](ir::Context& context, std::int64_t command, std::int64_t unchanged) {
                                         return read_cell(static_cast<TapeContext&>(context).code,
                                                          static_cast<std::uint32_t>(command), context.runtime.input,
                                                          unchanged);
                                     },
                                 .touches_cells = false};

}  // namespace

Value lower_amount(const Amount& amount, Expressions& expressions, const Rules& rules) {
    if (!amount.cell) return amount.constant;
    const Value bits = expressions.value(*amount.cell);
    return rules.signed_cells ? (bits ^ 0x80) - 0x80 : bits;
}

void lower_print(const Print& print, Expressions expressions, Cells& cells) {
    const Value byte = expressions.value(print.byte);
    const Value times = lower_amount(print.times, expressions, cells.context.code.rules);
    if (times.constant() == 1) return cells.builder.put(byte);
    cells.builder.call(print_many, byte, times);
}

void lower_read(std::uint32_t command, Cells& cells) {
    ir::Builder& builder = cells.builder;
    const Rules& rules = cells.context.code.rules;
    const Value cell = cells.at(0);
    if (rules.reads_numbers) return builder.assign(cell, builder.call(read_number, command, cell));
    const ir::Label done = builder.label();
    builder.get(cell, [&] {
        if (rules.at_end_of_input) builder.assign(cell, *rules.at_end_of_input);
        builder.jump(done);
    });
    builder.place(done);
}

void lower_place(const Place& place, Expressions expressions, Cells& cells,
                 const std::function<void(const ir::Test&)>& leave_if) {
    ir::Builder& builder = cells.builder;
    const Rules& rules = cells.context.code.rules;
    const Value first = builder.member(cells.context.first);
    const Value last = builder.member(cells.context.last);
    const Value x = lower_amount(place.amount, expressions, rules);
    Value to;
    if (place.op == Op::seek) {
        leave_if(!below(x, memory_cells));
        to = first + x;
    } else if (rules.edge == Edge::stop) {
        to = minimum(maximum(cells.address(0) + (place.op == Op::right ? x : -x), first), last);
    } else {
        const std::int64_t distance = place.amount.constant % rules.tape_size;
        const Value ahead =
            cells.address(0) + (place.op == Op::right ? distance : rules.tape_size - distance) * cells.bytes;
        const std::int64_t length = rules.tape_size * cells.bytes;
        to = select(ahead - first < length, ahead, ahead - length);
        leave_if(below(last, to));
    }
    builder.assign(builder.pointer(), to);
    cells.lag = 0;
}

}  // namespace bitloom::bologna
