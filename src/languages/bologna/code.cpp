#include "languages/bologna/code.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "languages/bologna/lexer.hpp"
#include "source/text.hpp"

namespace bitloom::bologna {
namespace {

class Parser {
public:
    Parser(const Source& source, const Rules& rules, Warnings& warnings, Meter& meter)
        : source_(source), warnings_(warnings), meter_(meter), code_{&source, rules} {}

    Code run() {
        const std::string_view text = source_.text();
        const auto may_start = [&](std::size_t at) {
            return (at == 0 || text[at] != text[at - 1] || !can_repeat(text[at])) && is_command(text[at]);
        };
        reserve_counted(meter_, code_.commands, text.size(), may_start);
        for (std::uint32_t at = source_.start(); at < text.size();) {
            meter_.spend(4);
            at = is_command(text[at]) ? command(at) : skip(at);
        }
        if (innermost_ != Block::none) refuse_unclosed();
        return std::move(code_);
    }

private:
    bool is_command(char c) const { return starts_command(c, code_.rules.dialect) || (c == '#' && code_.rules.hash); }

    std::uint32_t skip(std::uint32_t at) {
        const char c = source_.text()[at];
        if (c == '!' && code_.rules.bang && innermost_ == Block::none && !code_.commands.empty()) {
            code_.appendix = source_.text().substr(at);
            return source_.size();
        }
        if (code_.rules.dialect == Dialect::brainfuck) return at + 1;
        if (c == '\xE2') warnings_.check_quote(source_, at);
        if (c != '"') return at + 1;
        if (const auto end = comment_end(source_.text(), at)) return *end;
        warnings_.add(Span{at}, "this comment is never closed", "it hides the rest of the file");
        return source_.size();
    }

    std::uint32_t command(std::uint32_t at) {
        const char symbol = source_.text()[at];
        if (symbol == ']' || symbol == '}') check_match(at, symbol);
        const bool in_query = symbol == '}' && innermost_op() == Op::open_query;
        const Lexeme lexeme = read_command(source_.text(), at, code_.rules.dialect, in_query);
        if (lexeme.error != nullptr) fault(Span{at, lexeme.end - at}, lexeme.error, lexeme.hint, without_spaces(at));

        Command command{at, lexeme.operand.value, lexeme.operand.kind, lexeme.op};
        if (opens(lexeme.op)) command.value = static_cast<std::int32_t>(open(at, lexeme));
        if (closes(lexeme.op)) command.value = static_cast<std::int32_t>(close(lexeme));
        append(meter_, code_.commands, command);
        return lexeme.end;
    }

    std::uint32_t open(std::uint32_t at, const Lexeme& lexeme) {
        const std::uint32_t depth = innermost_ == Block::none ? 0 : code_.blocks[innermost_].depth + 1;
        check_nesting(depth + 1, Span{at});
        code_.deepest = std::max(code_.deepest, depth + 1);
        append(meter_, code_.blocks,
               {code_.size(), 0, innermost_, depth, lexeme.operand, lexeme.right, lexeme.relation});
        return innermost_ = static_cast<std::uint32_t>(code_.blocks.size() - 1);
    }

    std::uint32_t close(const Lexeme& lexeme) {
        Block& block = code_.blocks[innermost_];
        block.close = code_.size();
        if (lexeme.op == Op::close_for) block.left = lexeme.operand;
        return std::exchange(innermost_, block.parent);
    }

    void check_match(std::uint32_t at, char symbol) const {
        if (innermost_ == Block::none) {
            fault(Span{at}, fmt::format("this `{}` has no `{}` before it", symbol, symbol == ']' ? '[' : '{'));
        }
        if ((symbol == ']') == (innermost_op() == Op::open_while)) return;
        const Position opened = source_.position(code_.commands[code_.blocks[innermost_].open].offset);
        fault(Span{at},
              fmt::format("this `{}` crosses the {} opened at {}:{}", symbol, innermost_name(), opened.line,
                          opened.column),
              "loops and queries must nest: close the inner one first");
    }

    [[noreturn]] void refuse_unclosed() const {
        const std::string bracket = innermost_op() == Op::open_while ? "]" : "}";
        // At the end of the last command, since the file may end in an open comment.
        const Edit closing{{code_.span(code_.size() - 1).end(), 0},
                           bracket + (innermost_op() == Op::open_for ? "1" : "")};
        fault(code_.span(code_.blocks[innermost_].open), fmt::format("this {} is never closed", innermost_name()),
              fmt::format("it needs a `{}`", bracket),
              Fix{fmt::format("Add `{}` at the end", closing.text), {closing}});
    }

    // Offers to remove white space from the malformed command at `at`, or from before it, if that makes it sound.
    std::optional<Fix> without_spaces(std::uint32_t at) const {
        constexpr std::size_t reach = 64;
        const std::string_view text = source_.text();
        if (text[at] == '#' && code_.size() > 0) {
            const std::uint32_t last = code_.span(code_.size() - 1).end() - 1;
            if (can_repeat(text[last]) && code_.commands.back().kind == Operand::Kind::repeats) at = last;
        }
        std::string joined;
        std::vector<std::uint32_t> offsets;
        for (std::uint32_t i = at; i < text.size() && text[i] != '\n' && joined.size() < reach; ++i) {
            if (is_space(text[i])) continue;
            joined += text[i];
            offsets.push_back(i);
        }
        const Lexeme lexeme = read_command(joined, 0, code_.rules.dialect, false);
        const Span written{at, offsets[lexeme.end - 1] + 1 - at};
        if (lexeme.error != nullptr || written.length == lexeme.end) return std::nullopt;
        joined.resize(lexeme.end);
        return Fix{fmt::format("Write it as `{}`", joined), {{written, joined}}};
    }

    Op innermost_op() const { return code_.commands[code_.blocks[innermost_].open].op; }

    const char* innermost_name() const {
        if (innermost_op() == Op::open_query) return "query";
        return innermost_op() == Op::open_for ? "for loop" : "loop";
    }

    const Source& source_;
    Warnings& warnings_;
    Meter& meter_;
    Code code_;
    std::uint32_t innermost_ = Block::none;
};

std::int64_t tape_size_from(const OptionValues& options) {
    const auto given = options.find("tape-size");
    if (given == options.end()) return memory_cells;
    const std::int64_t size = parse_integer(given->second).value_or(0);
    if (size == 0 || size > most_cells) {
        misuse(fmt::format("--tape-size takes a number from 1 to {}, not `{}`", most_cells, given->second));
    }
    return size;
}

}  // namespace

Rules rules_for(Dialect dialect, const OptionValues& options) {
    const auto is = [&](std::string_view name, std::string_view value) {
        const auto found = options.find(name);
        return found != options.end() && found->second == value;
    };
    Rules rules{.dialect = dialect};
    rules.signed_cells = dialect == Dialect::bologna && !is("unsigned", "");
    rules.reads_numbers = dialect == Dialect::bologna && !is("read", "byte");
    if (is("cell-bits", "16")) rules.cell_bytes = 2;
    if (is("cell-bits", "32")) rules.cell_bytes = 4;
    if (is("cell-bits", "64")) rules.cell_bytes = 8;
    if (is("eof", "0")) rules.at_end_of_input = 0;
    if (is("eof", "-1")) rules.at_end_of_input = -1;
    if (dialect == Dialect::bologna) rules.edge = Edge::stop;
    if (options.contains("tape-size") || options.contains("tape-edge")) {
        rules.edge = is("tape-edge", "wrap") ? Edge::wrap : Edge::fault;
    }
    if (rules.edge != Edge::none) rules.tape_size = tape_size_from(options);
    rules.overflow_faults = is("overflow", "fault");
    rules.hash = is("hash", "");
    rules.bang = is("bang", "");
    return rules;
}

Span Code::span(std::uint32_t command) const {
    const std::uint32_t at = commands[command].offset;
    return {at, read_command(source->text(), at, rules.dialect, commands[command].op == Op::close_query).end - at};
}

Code parse(const Source& source, const Rules& rules, Warnings& warnings, Meter& meter) {
    return Parser(source, rules, warnings, meter).run();
}

}  // namespace bitloom::bologna
