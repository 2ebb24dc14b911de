// How the plain machine shows its state.

#include <fmt/core.h>

#include <algorithm>

#include "languages/bologna/machine.hpp"
#include "source/text.hpp"

namespace bitloom::bologna {

std::size_t PlainMachine::depth() const { return open_block_ == Block::none ? 0 : code_.blocks[open_block_].depth + 1; }

std::vector<Span> PlainMachine::backtrace(std::size_t most) const {
    std::vector<Span> spans;
    for (auto i = open_block_; i != Block::none && spans.size() < most; i = code_.blocks[i].parent) {
        spans.push_back(code_.span(code_.blocks[i].open));
    }
    return spans;
}

StateView PlainMachine::describe(std::size_t most) const {
    // The window moves by halves, so that the cells do not slide about with every step.
    const auto count = static_cast<std::int64_t>(most);
    const std::int64_t half = std::max<std::int64_t>(count / 2, 1);
    const std::int64_t wanted = state.pointer - count / 4;
    std::int64_t first = wanted - (wanted % half + half) % half;
    if (state.pointer >= 0) first = std::max<std::int64_t>(first, 0);

    Panel cells{"Cells", Panel::Shape::tape};
    if (code_.rules.bounded()) first = std::min(first, std::max<std::int64_t>(memory_cells - count, 0));
    for (std::int64_t index = first; index < first + count; ++index) cells.items.push_back(cell_item(index));
    return {cells, describe_loops(most)};
}

Item PlainMachine::cell_item(std::int64_t index) const {
    const std::uint32_t cell = state.tape.covers(index) ? state.tape.get(index) : 0;
    Item item{.label = std::to_string(index),
              .value = std::to_string(code_.rules.number(cell)),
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

std::string PlainMachine::inspect(std::string_view name) const {
    const bool bounded = code_.rules.bounded();
    const bool negative = !bounded && name.starts_with('-');
    const auto number = parse_number(name.substr(negative || name.starts_with('#') ? 1 : 0));
    if (!number || *number >= (bounded ? memory_cells : INT64_MAX)) {
        misuse(fmt::format("there is no cell `{}`", name),
               bounded ? "the cells are 0 to 29999" : "cells are numbered from 0, where the pointer starts");
    }
    const Item item = cell_item(static_cast<std::int64_t>(negative ? -*number : *number));
    return item.note.empty() ? item.value : fmt::format("{} {}", item.value, item.note);
}

}  // namespace bitloom::bologna
