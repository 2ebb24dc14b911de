// How the plain machine shows its state, and lets a debugger change it.

#include <fmt/core.h>

#include <algorithm>

#include "languages/bologna/machine.hpp"
#include "source/text.hpp"
#include "source/view.hpp"

namespace bitloom::bologna {

std::size_t PlainMachine::depth() const { return open_block_ == Block::none ? 0 : code_.blocks[open_block_].depth + 1; }

std::vector<Span> PlainMachine::backtrace(std::size_t most) const {
    std::vector<Span> spans;
    for (auto i = open_block_; i != Block::none && spans.size() < most; i = code_.blocks[i].parent) {
        spans.push_back(code_.span(code_.blocks[i].open));
    }
    return spans;
}

StateView PlainMachine::describe(std::size_t most) const { return {describe_cells(most), describe_loops(most)}; }

std::optional<TapeView> PlainMachine::view_tape() const {
    const auto cell = [this](std::int64_t index) { return cell_item(index); };
    if (code_.rules.edge == Edge::none) return TapeView{std::nullopt, std::nullopt, state.pointer, cell};
    return TapeView{0, code_.rules.tape_size - 1, state.pointer, cell};
}

void PlainMachine::show_cells() const {
    const View view(*code_.source, false);
    const Span span = code_.span(state.command);
    runtime_.remark(Remark::explanation, fmt::format("At {}\n{}{}", view.place(span), view.source_line(span),
                                                     view.state({describe_cells(View::stop_items)}, View::stop_rows)));
}

Panel PlainMachine::describe_cells(std::size_t most) const {
    // What is shown moves by halves, so that the cells do not slide about with every step.
    const auto count = static_cast<std::int64_t>(most);
    const std::int64_t half = std::max<std::int64_t>(count / 2, 1);
    const std::int64_t wanted = state.pointer - count / 4;
    std::int64_t first = wanted - (wanted % half + half) % half;
    if (state.pointer >= 0) first = std::max<std::int64_t>(first, 0);

    Panel cells{"Cells", Panel::Shape::tape};
    const Rules& rules = code_.rules;
    if (rules.edge != Edge::none) first = std::min(first, std::max<std::int64_t>(rules.tape_size - count, 0));
    for (std::int64_t index = first; index < first + count && rules.has_cell(index); ++index) {
        cells.items.push_back(cell_item(index));
    }
    return cells;
}

Item PlainMachine::cell_item(std::int64_t index) const {
    const std::uint64_t cell = state.tape.covers(index) ? state.tape.get(index) : 0;
    Item item{.label = std::to_string(index),
              .value = code_.rules.signed_cells ? std::to_string(code_.rules.number(cell)) : std::to_string(cell),
              .current = index == state.pointer};
    if (cell >= ' ' && cell < 0x7F) item.note = fmt::format("'{}'", static_cast<char>(cell));
    if (cell == '\n') item.note = "\\n";
    return item;
}

Panel PlainMachine::describe_loops(std::size_t most) const {
    Panel loops{"Loops"};
    for (auto i = open_block_; i != Block::none && loops.items.size() < most; i = code_.blocks[i].parent) {
        const Block& block = code_.blocks[i];
        const Command& open = code_.commands[block.open];
        const Position position = code_.source->position(open.offset);
        const std::uint64_t round = rounds_[block.depth];
        std::string value = open.op == Op::open_query ? "query" : fmt::format("round {}", with_commas(round));
        if (open.op == Op::open_for) value += " of " + with_commas(round + state.counts[block.depth] - 1);
        loops.items.push_back({fmt::format("{}:{}", position.line, position.column), value});
    }
    loops.hidden_after = depth() - loops.items.size();
    return loops;
}

std::int64_t PlainMachine::cell_named(std::string_view name) const {
    const Rules& rules = code_.rules;
    const auto index = parse_integer(name.substr(name.starts_with('#') ? 1 : 0));
    if (index && rules.has_cell(*index) && *index > -most_cells && *index < most_cells) return *index;
    misuse(fmt::format("there is no cell `{}`", name), rules.edge == Edge::none
                                                           ? "cells are numbered from 0, where the pointer starts"
                                                           : fmt::format("the cells are 0 to {}", rules.tape_size - 1));
}

std::string PlainMachine::inspect(std::string_view name) const {
    const Item item = cell_item(cell_named(name));
    return item.note.empty() ? item.value : fmt::format("{} {}", item.value, item.note);
}

// Any value will do that fits the cell with a sign or without.
void PlainMachine::assign(std::string_view name, std::string_view value) {
    const std::int64_t index = cell_named(name);
    const std::uint64_t largest = code_.rules.cell_mask();
    const std::uint64_t most_negative = largest / 2 + 1;
    const bool negative = value.starts_with('-');
    const auto magnitude = parse_number_or_character(value.substr(negative ? 1 : 0));
    if (!magnitude || *magnitude > (negative ? most_negative : largest)) {
        misuse(fmt::format("a cell cannot hold `{}`", value),
               fmt::format("give a number from -{} to {}, or a character such as 'A'", most_negative, largest));
    }
    state.tape.cover(index, index);
    state.tape.set(index, negative ? -*magnitude : *magnitude);
}

}  // namespace bitloom::bologna
