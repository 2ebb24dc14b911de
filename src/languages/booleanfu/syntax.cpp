#include "languages/booleanfu/syntax.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "source/text.hpp"

namespace bitloom::booleanfu {
namespace {

constexpr std::string_view not_sign = "¬";

// What a lexeme that starts with a byte can be.
constexpr auto symbols = [] {
    std::array<Symbol, 256> table{};
    table['#'] = Symbol::comment;
    table[']'] = table['}'] = Symbol::malformed;
    table['^'] = Symbol::and_gate;
    table['v'] = Symbol::or_gate;
    table['x'] = Symbol::xor_gate;
    table[static_cast<unsigned char>(not_sign[0])] = Symbol::not_gate;
    table['i'] = Symbol::read;
    table['o'] = Symbol::print_bit;
    table['U'] = Symbol::print_character;
    table['('] = Symbol::open;
    table[')'] = Symbol::close;
    table['['] = Symbol::name;
    table['{'] = Symbol::move;
    return table;
}();

Symbol symbol_of(char byte) { return symbols[static_cast<unsigned char>(byte)]; }

bool is_bracket(char c) { return c == '(' || c == ')' || c == '[' || c == ']' || c == '{' || c == '}'; }

// From the bracket that `text` starts with to the next of any kind, both included, or else to the end.
std::string_view up_to_bracket(std::string_view text) {
    const auto* const next = std::find_if(text.begin() + 1, text.end(), [](char c) { return is_bracket(c); });
    return text.substr(0, next - text.begin() + 1);
}

bool is_name(std::string_view bracketed) { return bracketed.back() == ']' && !operand(bracketed).empty(); }

bool is_move(std::string_view bracketed) {
    if (bracketed.back() != '}') return false;
    const std::string_view digits = operand(bracketed);
    return !digits.empty() && std::all_of(digits.begin(), digits.end(), is_digit);
}

// Long stretches come in parts, so that the meter hears of them in time.
std::size_t ignored_length(std::string_view text) {
    const std::size_t most = std::min<std::size_t>(text.size(), 1 << 16);
    std::size_t length = 1;
    while (length < most && symbol_of(text[length]) == Symbol::ignored) ++length;
    return length;
}

bool takes_two(Symbol symbol) {
    return symbol == Symbol::and_gate || symbol == Symbol::or_gate || symbol == Symbol::xor_gate;
}

}  // namespace

Lexeme scan(std::string_view text, std::uint32_t offset) {
    const auto lexeme = [offset](Symbol symbol, std::size_t length) {
        return Lexeme{symbol, {offset, static_cast<std::uint32_t>(length)}};
    };
    text.remove_prefix(offset);
    if (text.empty()) return lexeme(Symbol::end, 0);
    switch (const Symbol symbol = symbol_of(text[0])) {
        case Symbol::ignored: return lexeme(symbol, ignored_length(text));
        case Symbol::comment: return lexeme(symbol, std::min(text.find('\n'), text.size()));
        case Symbol::not_gate:
            return text.starts_with(not_sign) ? lexeme(symbol, not_sign.size()) : lexeme(Symbol::ignored, 1);
        case Symbol::name:
        case Symbol::move: {
            const std::string_view bracketed = up_to_bracket(text);
            const bool sound = symbol == Symbol::name ? is_name(bracketed) : is_move(bracketed);
            return sound ? lexeme(symbol, bracketed.size()) : lexeme(Symbol::malformed, 1);
        }
        default: return lexeme(symbol, 1);
    }
}

std::string_view operand(std::string_view bracketed) { return trimmed(bracketed.substr(1, bracketed.size() - 2)); }

std::uint64_t stack_place(std::string_view digits) { return parse_number(digits).value_or(UINT64_MAX); }

std::string shortened(std::string_view text, std::size_t most_characters) {
    for (std::size_t at = 0, characters = 0; at < text.size(); ++at) {
        if (starts_character(text[at]) && ++characters > most_characters) {
            return printable(text.substr(0, at)) + "…";
        }
    }
    return printable(text);
}

Reader::Reader(const Source& source, Meter& meter)
    : text_(source.text()), meter_(&meter), ahead_(after({source.start(), 0})) {}

Command Reader::next() {
    if (postponed_gate_) return {*std::exchange(postponed_gate_, std::nullopt)};
    const Lexeme lexeme = std::exchange(ahead_, after(ahead_.span));
    if (lexeme.symbol == Symbol::name && ahead_.symbol == Symbol::read) return {lexeme, Command::Role::before_read};
    if (takes_two(lexeme.symbol) && ahead_.symbol == Symbol::name) {
        if (const Lexeme third = after(ahead_.span); third.symbol == Symbol::close) {
            postponed_gate_ = lexeme;
            return {std::exchange(ahead_, third), Command::Role::infix};
        }
    }
    return {lexeme};
}

Lexeme Reader::after(Span span) const {
    while (true) {
        const Lexeme lexeme = scan(text_, span.end());
        span = lexeme.span;
        meter_->spend(span.length + 4);
        if (lexeme.symbol != Symbol::ignored && lexeme.symbol != Symbol::comment) return lexeme;
    }
}

void refuse_bracket(std::string_view text, Span bracket) {
    const std::string_view bracketed = up_to_bracket(text.substr(bracket.offset));
    switch (bracketed.front()) {
        case '[':
            if (bracketed.back() == ']') fault(bracket, "this name is empty");
            fault(bracket, "this `[` has no `]` to end its name", "a name cannot hold any of ( ) [ ] { }");
        case '{':
            fault(bracket,
                  bracketed.back() == '}' ? "a move takes decimal digits" : "this `{` has no `}` to end its move",
                  "`{2}` moves the value two places below the top");
        default: fault(bracket, fmt::format("this `{}` closes nothing", bracketed.front()));
    }
}

}  // namespace bitloom::booleanfu
