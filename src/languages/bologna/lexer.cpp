#include "languages/bologna/lexer.hpp"

#include <algorithm>

#include "source/text.hpp"

namespace bitloom::bologna {
namespace {

class CommandReader {
public:
    CommandReader(std::string_view text, std::uint32_t at, Dialect dialect)
        : text_(text), has_operands_(dialect == Dialect::bologna) {
        lexeme_.end = at;
    }

    Lexeme read(bool in_query) {
        const char symbol = peek();
        if (symbol == '#' && has_operands_) return print_cell();
        ++lexeme_.end;
        switch (symbol) {
            case '+': return with_default(Op::add, symbol);
            case '-': return with_default(Op::subtract, symbol);
            case '>': return with_default(Op::right, symbol);
            case '<': return with_default(Op::left, symbol);
            case '.': return with_default(Op::print, symbol);
            case '*': return with_operand(Op::multiply, "`*` needs an operand");
            case '/': return with_operand(Op::divide, "`/` needs an operand");
            case ':': return with_operand(Op::seek, "`:` needs an operand");
            case '}': return in_query ? as(Op::close_query) : with_operand(Op::close_for, "a for loop needs a count");
            case '?': return query();
            case '#': return as(Op::show_cells);
            case '_': return as(Op::zero);
            case ',': return as(Op::read);
            case '[': return as(Op::open_while);
            case ']': return as(Op::close_while);
            case '{': return as(Op::open_for);
            default: return as(Op::exit);
        }
    }

private:
    char peek() const { return lexeme_.end < text_.size() ? text_[lexeme_.end] : '\0'; }
    bool at_operand() const { return has_operands_ && (is_digit(peek()) || peek() == '#'); }

    bool accept(char expected) {
        if (peek() != expected) return false;
        ++lexeme_.end;
        return true;
    }

    Lexeme as(Op op) {
        lexeme_.op = op;
        return lexeme_;
    }

    void fail(const char* error, const char* hint) {
        if (lexeme_.error != nullptr) return;
        lexeme_.error = error;
        lexeme_.hint = hint;
    }

    Operand operand() {
        const bool indexed = accept('#');
        if (indexed && !is_digit(peek())) return {0, Operand::Kind::current_cell};
        std::int64_t value = 0;
        for (; is_digit(peek()); ++lexeme_.end) value = std::min<std::int64_t>(10 * value + (peek() - '0'), UINT32_MAX);
        if (indexed && value >= memory_cells) fail("there is no such cell", "the cells are #0 to #29999");
        if (value > INT32_MAX) fail("this operand is too large", "a number can be at most 2147483647");
        return {static_cast<std::int32_t>(value), indexed ? Operand::Kind::cell : Operand::Kind::literal};
    }

    Lexeme with_default(Op op, char symbol) {
        if (at_operand()) return with_operand(op, nullptr);
        const std::uint32_t first = lexeme_.end - 1;
        while (peek() == symbol) ++lexeme_.end;
        if (at_operand()) --lexeme_.end;  // the last of them has an operand, so it is a command of its own
        lexeme_.operand.value = static_cast<std::int32_t>(lexeme_.end - first);
        return as(op);
    }

    Lexeme with_operand(Op op, const char* if_missing) {
        if (at_operand()) {
            lexeme_.operand = operand();
        } else {
            fail(if_missing, "write digits, `#` or `#` and digits directly after it; put prose in \"quotes\"");
        }
        return as(op);
    }

    Lexeme print_cell() {
        lexeme_.operand = operand();
        const std::uint32_t end = lexeme_.end;
        while (is_space(peek())) ++lexeme_.end;
        if (!accept('.')) {
            lexeme_.end = end;
            fail("this `#` is neither an operand nor followed by a dot",
                 "an operand must touch its command, as in `+#3`; `#3.` prints cell 3");
        }
        return as(Op::print_cell);
    }

    Lexeme query() {
        const auto side = [&](Operand& target) {
            if (!at_operand()) return false;
            target = operand();
            return true;
        };
        const auto relation = [&] {
            lexeme_.relation = peek();
            return accept('<') || accept('>') || accept('=') || accept('!');
        };
        const char* error = nullptr;
        if (!accept('(')) {
            error = "a query needs `(` directly after its `?`";
        } else if (!side(lexeme_.operand)) {
            error = "a query needs an operand directly after its `(`";
        } else if (!relation()) {
            error = "a query needs `<`, `>`, `=` or `!` directly after its first operand";
        } else if (!side(lexeme_.right)) {
            error = "a query needs a second operand directly after its comparison";
        } else if (!accept(')') || !accept('{')) {
            error = "a query needs `){` directly after its second operand";
        }
        if (error != nullptr) fail(error, "write it without white space, as in `?(#1<10){+}`");
        return as(Op::open_query);
    }

    std::string_view text_;
    bool has_operands_;
    Lexeme lexeme_;
};

Token::Kind token_kind(Op op) {
    if (opens(op)) return Token::Kind::open;
    if (closes(op)) return Token::Kind::close;
    if (op == Op::exit) return Token::Kind::control;
    if (op == Op::left || op == Op::right || op == Op::seek) return Token::Kind::move;
    return op == Op::print || op == Op::print_cell || op == Op::read ? Token::Kind::io : Token::Kind::change;
}

// Splits a command into its symbol and the rest. In `#3.` and in a query, the symbol that counts comes last.
void add_tokens(std::vector<Token>& found, std::uint32_t at, const Lexeme& lexeme) {
    const Token::Kind kind = token_kind(lexeme.op);
    const std::uint32_t rest = lexeme.end - at - 1;
    if (lexeme.op == Op::print_cell || lexeme.op == Op::open_query) {
        if (rest > 0)
            found.push_back({{at, rest}, lexeme.op == Op::open_query ? Token::Kind::control : Token::Kind::operand});
        found.push_back({{at + rest, 1}, lexeme.error == nullptr ? kind : Token::Kind::control});
    } else if (lexeme.operand.kind == Operand::Kind::repeats) {
        found.push_back({{at, 1 + rest}, kind});
    } else {
        found.push_back({{at, 1}, kind});
        found.push_back({{at + 1, rest}, Token::Kind::operand});
    }
}

}  // namespace

std::optional<std::uint32_t> comment_end(std::string_view text, std::uint32_t at) {
    const std::size_t quote = text.find('"', at + 1);
    return quote == std::string_view::npos ? std::nullopt : std::optional(static_cast<std::uint32_t>(quote + 1));
}

Lexeme read_command(std::string_view text, std::uint32_t at, Dialect dialect, bool in_query) {
    return CommandReader(text, at, dialect).read(in_query);
}

std::vector<Token> tokens(const Source& source, Dialect dialect) {
    const std::string_view text = source.text();
    std::vector<Token> found;
    std::vector<bool> is_query{false};  // for each open brace
    if (source.start() > 0) found.push_back({{0, source.start()}, Token::Kind::comment});
    for (std::uint32_t at = source.start(), end = 0; at < text.size(); at = end) {
        end = at + 1;
        if (text[at] == '"' && dialect == Dialect::bologna) {
            end = comment_end(text, at).value_or(source.size());
            found.push_back({{at, end - at}, Token::Kind::comment});
        } else if (starts_command(text[at], dialect)) {
            const Lexeme lexeme = read_command(text, at, dialect, is_query.back());
            end = lexeme.end;
            if (text[end - 1] == '{') is_query.push_back(lexeme.op == Op::open_query);
            if (text[at] == '}' && is_query.size() > 1) is_query.pop_back();
            add_tokens(found, at, lexeme);
        }
    }
    return found;
}

}  // namespace bitloom::bologna
