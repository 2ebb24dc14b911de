#include "languages/bologna/annotate.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "source/pointer_hints.hpp"
#include "source/text.hpp"

namespace bitloom::bologna {
namespace {

Section section_of(const Code& code, const Block& block) {
    const Command& open = code.commands[block.open];
    const Span span{open.offset, code.span(block.close).end() - open.offset};
    if (open.op == Op::open_query) return {Section::Kind::condition, span, "query"};
    return {Section::Kind::loop, span, open.op == Op::open_for ? "for loop" : "loop"};
}

PointerMove pointer_move(const Code& code, std::uint32_t index) {
    using Kind = PointerMove::Kind;
    const Command& command = code.commands[index];
    const Span span = code.span(index);
    const bool constant = command.operand().constant();
    switch (command.op) {
        case Op::left:
        case Op::right: return {span, constant ? Kind::by : Kind::anywhere, command.signed_value()};
        case Op::seek:
            return {span, constant && code.rules.has_cell(command.value) ? Kind::to : Kind::anywhere, command.value};
        case Op::open_while: return {span, Kind::open_while};
        case Op::open_query: return {span, Kind::open_condition};
        case Op::open_for: {
            const Operand count = code.block(command).left;
            return {span, Kind::open_loop, count.constant() ? count.value : -1};
        }
        default: return {span, closes(command.op) ? Kind::close : Kind::by};
    }
}

std::string operand_in_words(Operand operand) {
    if (operand.constant()) return std::to_string(operand.value);
    return operand.kind == Operand::Kind::cell ? fmt::format("the value of cell {}", operand.value)
                                               : "the value of the current cell";
}

// "3 cells", or "as many cells as the value of cell 1".
std::string amount_in_words(Operand operand, std::string_view noun) {
    if (operand.constant()) return counted(static_cast<std::uint64_t>(operand.value), noun);
    return fmt::format("as many {}s as {}", noun, operand_in_words(operand));
}

std::string query_in_words(const Block& query) {
    const char* relation = query.relation == '=' ? "equals" : "differs from";
    if (query.relation == '<') relation = "is less than";
    if (query.relation == '>') relation = "is greater than";
    return fmt::format("{} {} {}", operand_in_words(query.left), relation, operand_in_words(query.right));
}

std::string reading_in_words(const Rules& rules) {
    return fmt::format("It reads {} into the cell. At the end of input the cell {}.",
                       rules.reads_numbers ? "a decimal number" : "a byte",
                       rules.at_end_of_input ? fmt::format("becomes {}", *rules.at_end_of_input) : "is unchanged");
}

}  // namespace

Outline outline_of(const Code& code) {
    Outline outline;
    for (std::uint32_t i = 0; i < code.size(); ++i) {
        const Command& command = code.commands[i];
        if (is_bracket(command.op) || command.kind != Operand::Kind::repeats) {
            outline.commands.push_back(code.span(i));
            continue;
        }
        const auto repeats = static_cast<std::uint32_t>(command.value);
        for (std::uint32_t at = command.offset; at < command.offset + repeats; ++at) outline.commands.push_back({at});
    }
    for (const Block& block : code.blocks) outline.sections.push_back(section_of(code, block));
    return outline;
}

Annotations annotations_of(const Code& code) {
    std::vector<PointerMove> moves;
    moves.reserve(code.size());
    for (std::uint32_t i = 0; i < code.size(); ++i) moves.push_back(pointer_move(code, i));
    const TapeEnds ends = code.rules.edge == Edge::none ? TapeEnds{} : TapeEnds{0, code.rules.tape_size - 1};
    return {.hints = pointer_hints(*code.source, moves, ends)};
}

// A row such as `+++` is explained as a whole, which spares the reader counting it.
std::string explanation_of(const Code& code, Span span) {
    const Command& command = std::partition_point(code.commands.begin(), code.commands.end(),
                                                  [&](const Command& c) { return c.offset <= span.offset; })[-1];
    const Operand operand = command.operand();
    const std::string x = operand_in_words(operand);
    const char* const subject = operand.kind == Operand::Kind::repeats && operand.value > 1 ? "This row" : "It";
    switch (command.op) {
        case Op::add: return fmt::format("{} adds {} to the cell.", subject, x);
        case Op::subtract: return fmt::format("{} subtracts {} from the cell.", subject, x);
        case Op::multiply: return fmt::format("It multiplies the cell by {}.", x);
        case Op::divide: return fmt::format("It divides the cell by {}, rounding towards 0.", x);
        case Op::zero: return "It makes the cell 0.";
        case Op::right: return fmt::format("{} moves right by {}.", subject, amount_in_words(operand, "cell"));
        case Op::left: return fmt::format("{} moves left by {}.", subject, amount_in_words(operand, "cell"));
        case Op::seek: return fmt::format("It goes to the cell whose number is {}.", x);
        case Op::print:
            return fmt::format("{} prints the cell as a byte, {}.", subject, amount_in_words(operand, "time"));
        case Op::print_cell: return fmt::format("It prints {} as a byte.", x);
        case Op::read: return reading_in_words(code.rules);
        case Op::exit: return "It ends the program.";
        case Op::show_cells: return "It shows the cells round the pointer, and stops a debugger.";
        case Op::open_while: return "It starts a loop, which is skipped if the cell is 0.";
        case Op::close_while: return "It ends a loop, which runs again unless the cell is 0.";
        case Op::open_for:
        case Op::close_for:
            return fmt::format("A for loop, which runs {}. The count is read once, on entry.",
                               amount_in_words(code.block(command).left, "time"));
        default: return fmt::format("A query, which runs if {}.", query_in_words(code.block(command)));
    }
}

}  // namespace bitloom::bologna
