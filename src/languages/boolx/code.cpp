#include "languages/boolx/code.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "runtime/memory.hpp"
#include "source/text.hpp"

namespace bitloom::boolx {
namespace {

// Anything that is no command counts as a comment.
constexpr auto token_kinds = [] {
    std::array<Token::Kind, 256> kinds{};
    const auto mark = [&](std::string_view commands, Token::Kind kind) {
        for (const char c : commands) kinds[static_cast<unsigned char>(c)] = kind;
    };
    mark("><|+-=", Token::Kind::move);
    mark("_^*%", Token::Kind::change);
    mark("[]#&", Token::Kind::io);
    mark("!'@~", Token::Kind::control);
    mark("?\"", Token::Kind::open);
    mark(";", Token::Kind::close);
    mark(":/\\$", Token::Kind::name);
    return kinds;
}();

Token::Kind kind_of(char c) { return token_kinds[static_cast<unsigned char>(c)]; }
bool is_command(char c) { return kind_of(c) != Token::Kind::comment; }

// The offset after the comment that opens at `at`, if it closes. Tells `opened` each depth that it reaches, and where.
std::optional<std::uint32_t> comment_end(std::string_view text, std::uint32_t at, const auto& opened) {
    for (std::size_t depth = 0; at < text.size(); ++at) {
        if (text[at] == '{') opened(++depth, Span{at});
        if (text[at] == '}' && --depth == 0) return at + 1;
    }
    return std::nullopt;
}

void pair_conditions(std::vector<Command>& commands, Meter& meter) {
    const auto end = static_cast<std::uint32_t>(commands.size() - 1);
    MeteredVector<std::uint32_t> open(meter);  // each open condition's latest `?`, `"` or `!`
    for (std::uint32_t i = 0; i < end; ++i) {
        meter.spend();
        Op& op = commands[i].op;
        commands[i].stop = end;
        if (op == Op::if_one || op == Op::if_null) open.push_back(i);
        if ((op != Op::otherwise && op != Op::end_if) || open.empty()) continue;
        Command& latest = commands[open.back()];
        latest.stop = i;
        if (op == Op::end_if) {
            open.pop_back();
        } else {
            if (latest.op == Op::otherwise || latest.op == Op::second_else) op = Op::second_else;
            open.back() = i;
        }
    }
    for (std::uint32_t i = end, second_else = end; i-- > 0;) {
        meter.spend();
        const Op op = commands[i].op;
        if (op == Op::if_one || op == Op::if_null || op == Op::otherwise || op == Op::second_else) {
            commands[i].stop = std::min(commands[i].stop, second_else);
        } else {
            commands[i].stop = commands[i + 1].op == op ? commands[i + 1].stop : i + 1;
        }
        if (op == Op::second_else) second_else = i;
    }
}

}  // namespace

Place Code::after_skip(Place from, std::uint32_t stop) const {
    switch (commands[stop].op) {
        case Op::otherwise: return {stop + 1, from.open};
        case Op::end_if: return {stop + 1, from.open - 1};
        default: return {stop, from.open};
    }
}

Code parse(const Source& source, Warnings& warnings, Meter& meter) {
    const std::string_view text = source.text();
    const auto walk = [&](const auto& visit) {
        for (std::uint32_t at = source.start(); at < text.size();) {
            meter.spend();
            if (text[at] != '{') {
                visit(at++);
            } else if (const auto end = comment_end(text, at, check_nesting)) {
                at = *end;
            } else {
                fault(Span{at}, "this comment is never closed", "comments nest, so every `{` in one needs its own `}`");
            }
        }
    };
    std::size_t count = 1;
    walk([&](std::uint32_t at) { count += is_command(text[at]) ? 1 : 0; });

    Code code;
    code.source = &source;
    reserve(meter, code.commands, count);
    walk([&](std::uint32_t at) {
        if (text[at] == ':') append(meter, code.labels, code.commands.size());
        if (text[at] == '}') append(meter, code.stray_braces, at);
        if (text[at] == '\xE2') warnings.check_quote(source, at);
        if (is_command(text[at])) code.commands.push_back({at, 0, static_cast<Op>(text[at])});
    });
    code.commands.push_back({source.size(), 0, Op::end_of_file});
    pair_conditions(code.commands, meter);
    return code;
}

std::vector<Token> tokens(const Source& source) {
    const std::string_view text = source.text();
    std::vector<Token> found;
    if (source.start() > 0) found.push_back({{0, source.start()}, Token::Kind::comment});
    for (std::uint32_t at = source.start(), end = 0; at < text.size(); at = end) {
        end = text[at] == '{' ? comment_end(text, at, [](auto...) {}).value_or(source.size()) : at + 1;
        if (text[at] == '{' || is_command(text[at])) found.push_back({{at, end - at}, kind_of(text[at])});
    }
    return found;
}

Problem problem_at(const Code& code, Place place) {
    const Span span = code.span(place.command);
    const Op op = code.commands[place.command].op;
    const char symbol = op == Op::second_else ? '!' : static_cast<char>(op);
    if (op == Op::dequeue) return {span, "`&` finds the queue empty", "`#` puts a value in the queue"};
    if (op == Op::second_else && place.open > 0) {
        return {span, "this condition already has a `!`", "a `;` may be missing before this one",
                Fix{"Insert `;`", {{{span.offset, 0}, ";"}}}};
    }
    if (symbol == '!' || symbol == ';') {
        return {span, fmt::format("`{}` finds no condition open", symbol),
                "`?` and `\"` open one; a jump forgets all that are open, and a call starts with none"};
    }
    if (code.labels.empty()) {
        return {span, fmt::format("`{}` needs a label, and the program has none", symbol),
                "`:` sets a label; if this is prose, put it between `{` and `}`"};
    }
    if (op == Op::previous_label) return {span, "`\\` moves the label cursor before the first label"};
    return {span, "`/` moves the label cursor past the last label",
            fmt::format("the program has {}; `$` goes back to the first", counted(code.labels.size(), "label"))};
}

void fault_at(const Code& code, Place place) { throw Error(Status::fault, problem_at(code, place)); }

}  // namespace bitloom::boolx
