#include "languages/booleanfu/annotate.hpp"

#include <fmt/core.h>

#include "languages/booleanfu/netlist.hpp"
#include "languages/booleanfu/syntax.hpp"
#include "source/text.hpp"

namespace bitloom::booleanfu {
namespace {

bool is_constant(std::string_view name) { return name == "0" || name == "1"; }

bool can_be_name(std::string_view text) {
    return !text.empty() && trimmed(text) == text && !is_constant(text) &&
           text.find_first_of("()[]{}\r\n") == std::string_view::npos;
}

}  // namespace

Outline outline_of(const Source& source) {
    Outline outline;
    std::vector<std::size_t> open;
    for_each_lexeme(source, [&](Symbol symbol, Span span) {
        if (symbol != Symbol::comment) outline.commands.push_back(span);
        if (symbol == Symbol::open) {
            open.push_back(outline.sections.size());
            outline.sections.push_back({Section::Kind::scope, span, "scope"});
        } else if (symbol == Symbol::close) {
            Span& scope = outline.sections[open.back()].span;
            scope.length = span.end() - scope.offset;
            open.pop_back();
        }
    });
    return outline;
}

Annotations annotations_of(const Source& source, Meter& meter) {
    Annotations found{.naming = {can_be_name,
                                 "a name is a line of text without ( ) [ ] { } or white space at its "
                                 "ends, and is neither 0 nor 1"}};
    LineHints depths(source, [](std::int64_t depth) { return fmt::format("stack {}", depth); });
    trace(source, meter, [&](const Command& command, const Resolved& resolved) {
        // An infix name runs before the gate that stands before it, so the gate tells of both.
        if (command.role != Command::Role::infix) depths.after(command.span, static_cast<std::int64_t>(resolved.depth));
        if (command.symbol != Symbol::name || resolved.name < constant_names) return;
        const std::string_view name = operand(source.text(command.span));
        const auto symbol = static_cast<std::uint32_t>(resolved.name - constant_names);
        if (symbol == found.symbols.size()) found.symbols.push_back({std::string(name), true});
        const Span spelling{static_cast<std::uint32_t>(name.data() - source.text().data()),
                            static_cast<std::uint32_t>(name.size())};
        found.mentions.push_back({command.span, spelling, symbol, resolved.waits});
    });
    found.hints = depths.finish();
    return found;
}

std::string explanation_of(const Source& source, Span command) {
    const std::string_view text = source.text(command);
    switch (scan(source.text(), command.offset).symbol) {
        case Symbol::and_gate: return "It pushes the AND of the top two bits, and removes neither.";
        case Symbol::or_gate: return "It pushes the OR of the top two bits, and removes neither.";
        case Symbol::xor_gate: return "It pushes the XOR of the top two bits, and removes neither.";
        case Symbol::not_gate: return "It pushes the NOT of the top bit, and does not remove that.";
        case Symbol::read: return "It reads a 0 or a 1, and pushes it.";
        case Symbol::print_bit: return "It prints the top bit and a newline.";
        case Symbol::print_character: return "It prints the top seven bits as a character. The top is the lowest.";
        case Symbol::open: return "It opens a scope, which sees the whole stack.";
        case Symbol::close: return "It closes a scope: of the values that were put there, only the topmost stays.";
        case Symbol::move:
            return fmt::format("It moves the value {} below the top to the top.",
                               counted(stack_place(operand(text)), "place"));
        default:
            if (is_constant(operand(text))) return fmt::format("It pushes the constant {}.", operand(text));
            return "It pushes the name's value. A name without one, or before `i`, takes its scope's next result.";
    }
}

}  // namespace bitloom::booleanfu
