// From text to commands. Nothing is stored: whoever wants the commands reads them from the source, one at a time.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/meter.hpp"
#include "source/source.hpp"

namespace bitloom::booleanfu {

enum class Symbol {
    ignored,    // a stretch of white space or prose
    comment,    // from `#` to the end of the line
    malformed,  // a bracket that is no part of a name or a move
    and_gate,
    or_gate,
    xor_gate,
    not_gate,
    read,
    print_bit,
    print_character,
    open,
    close,
    name,
    move,
    end,
};

struct Lexeme {
    Symbol symbol = Symbol::end;
    Span span{};
};

// What starts at `offset`, in any text at all.
Lexeme scan(std::string_view text, std::uint32_t offset);

// Visits all but ignored text, in the order in which it is written.
void for_each_lexeme(const Source& source, const auto& visit) {
    for (Lexeme lexeme = scan(source.text(), source.start()); lexeme.symbol != Symbol::end;
         lexeme = scan(source.text(), lexeme.span.end())) {
        if (lexeme.symbol != Symbol::ignored) visit(lexeme.symbol, lexeme.span);
    }
}

// What stands between the brackets of a name or a move, trimmed.
std::string_view operand(std::string_view bracketed);
// The place that a move's digits mean. One too large to count is past the bottom of any stack.
std::uint64_t stack_place(std::string_view digits);
// The start of a text that may be too long to show.
std::string shortened(std::string_view text, std::size_t most_characters = 40);

struct Command : Lexeme {
    // What its neighbours make of a name.
    enum class Role {
        plain,
        before_read,  // it waits even if it has a value
        infix,        // it is the B of `x[B])`, and must have a value
    };

    Role role = Role::plain;
};

// Gives the commands in the order in which they run, which puts an infix name before its gate. A malformed bracket
// comes as a command too, so that errors of every kind are met from left to right. Copies are cheap.
class Reader {
public:
    Reader(const Source& source, Meter& meter);

    // An infix gate always has a `)` ahead of it.
    bool done() const { return ahead_.symbol == Symbol::end; }
    // Symbol::end once it is done.
    Command next();

private:
    Lexeme after(Span span) const;

    std::string_view text_;
    Meter* meter_;
    Lexeme ahead_;
    std::optional<Lexeme> postponed_gate_;
};

// Throws the syntax error for a malformed bracket.
[[noreturn]] void refuse_bracket(std::string_view text, Span bracket);

}  // namespace bitloom::booleanfu
