#include "languages/bologna/claim.hpp"

#include "languages/bologna/lexer.hpp"
#include "source/text.hpp"

namespace bitloom::bologna {
namespace {

struct Census {
    std::uint64_t commands = 0;
    std::uint64_t operands = 0;
    bool dialects_differ = false;  // even without operands: there is a `_`, a `~` or a command in quotes
};

// The length of what looks like an operand at the start of `text`, with its command; 0 if nothing does.
std::size_t operand_length(std::string_view text) {
    if (text.size() < 2) return 0;
    if ((is_digit(text[1]) || text[1] == '#') && std::string_view("-+<>.:*/}").find(text[0]) != std::string_view::npos)
        return 2;
    if (text[0] == '?' && text[1] == '(') return 2;
    if (text[0] != '#') return 0;
    std::size_t end = 1;
    while (end < text.size() && is_digit(text[end])) ++end;
    while (end < text.size() && is_space(text[end])) ++end;
    return end < text.size() && text[end] == '.' ? end + 1 : 0;
}

Census take_census(std::string_view text, Meter& meter) {
    Census census;
    bool quoted = false;
    for (std::size_t at = 0, operand_end = 0; at < text.size(); ++at) {
        meter.spend();
        const char c = text[at];
        if (c == '"') quoted = !quoted;
        if (quoted ? is_brainfuck_command(c) : c == '_' || c == '~') census.dialects_differ = true;
        if (quoted) continue;
        if (is_brainfuck_command(c)) ++census.commands;
        if (at < operand_end) continue;
        operand_end = at + operand_length(text.substr(at));
        if (operand_end > at) ++census.operands;
    }
    return census;
}

bool is_valid_bologna(const Source& source, Meter& meter) {
    const std::uint64_t held = meter.held();
    bool valid = true;
    try {
        Warnings ignored;
        parse(source, {.dialect = Dialect::bologna}, ignored, meter);
    } catch (const Error& error) {
        if (!error.problem.span) throw;  // not the text's fault: time or memory ran out
        valid = false;
    }
    meter.release(meter.held() - held);
    return valid;
}

}  // namespace

Claim claim(const Source& source, Dialect dialect, Meter& meter) {
    const char* const as_bologna = "this .bf file is taken for Bologna; --lang brainfuck runs it as brainfuck";
    const char* const as_brainfuck = "this .bf file is taken for brainfuck; --lang bologna runs it as Bologna";
    const Census census = take_census(source.text().substr(source.start()), meter);
    const bool has_operands = census.operands > 0;
    const bool asked_for_bologna = dialect == Dialect::bologna;

    if (has_operands && 8 * census.operands >= census.commands) return {asked_for_bologna, "", as_bologna};
    if (has_operands && is_valid_bologna(source, meter)) return {asked_for_bologna, as_bologna};
    if (asked_for_bologna) return {};
    const bool doubtful = has_operands ? 20 * census.operands >= census.commands
                                       : census.dialects_differ && is_valid_bologna(source, meter);
    return {true, doubtful ? as_brainfuck : ""};
}

}  // namespace bitloom::bologna
