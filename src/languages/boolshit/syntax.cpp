#include "languages/boolshit/syntax.hpp"

#include <optional>
#include <string_view>

#include "runtime/memory.hpp"
#include "source/text.hpp"

namespace bitloom::boolshit {
namespace {

Token::Kind kind_of(char c) {
    switch (static_cast<Op>(c)) {
        case Op::left:
        case Op::right: return Token::Kind::move;
        case Op::flip: return Token::Kind::change;
        case Op::open: return Token::Kind::open;
        case Op::close: return Token::Kind::close;
    }
    return Token::Kind::comment;
}

bool is_command(char c) { return kind_of(c) != Token::Kind::comment; }

}  // namespace

Code parse_code(const Source& source, Meter& meter) {
    Code code;
    reserve_counted(meter, code, source.size(), [&](std::size_t at) { return is_command(source.text()[at]); });
    MeteredVector<std::uint32_t> open(meter);
    for (std::uint32_t offset = source.start(); offset < source.size(); ++offset) {
        meter.spend();
        if (!is_command(source.text()[offset])) continue;
        const auto index = static_cast<std::uint32_t>(code.size());
        Command& command = append(meter, code, {static_cast<Op>(source.text()[offset]), offset});
        if (command.op == Op::open) {
            open.push_back(index);
            check_nesting(open.size(), command.span());
        } else if (command.op == Op::close) {
            if (open.empty()) fault(command.span(), "this `]` has no `[` to match");
            command.partner = open.back();
            code[open.back()].partner = index;
            open.pop_back();
        }
    }
    if (!open.empty()) fault(code[open.back()].span(), "this `[` is never closed");
    return code;
}

std::vector<Token> tokens(const Source& source) {
    std::vector<Token> found;
    for (std::uint32_t offset = 0; offset < source.size(); ++offset) {
        const char c = source.text()[offset];
        const Token::Kind kind = offset < source.start() ? Token::Kind::comment : kind_of(c);
        const bool joins = !found.empty() && found.back().span.end() == offset && found.back().kind == kind;
        if (joins && kind != Token::Kind::open && kind != Token::Kind::close) {
            ++found.back().span.length;
        } else if (!is_space(c)) {
            found.push_back({{offset}, kind});
        }
    }
    return found;
}

Claim claim(const Source& source, Meter& meter) {
    for (const char c : source.text().substr(source.start())) {
        meter.spend();
        if (!is_command(c) && !is_space(c)) return {};
    }
    return {.accepted = true};
}

Error falling_off(const Command& command) {
    return {Status::fault,
            {command.span(), "`<` moves left of cell 0", "a program that ever does this has no answer for any input"}};
}

}  // namespace bitloom::boolshit
