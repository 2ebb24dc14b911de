#include "languages/bologna/claim.hpp"

#include <algorithm>
#include <string>

#include "languages/bologna/lexer.hpp"
#include "runtime/memory.hpp"
#include "source/text.hpp"

namespace bitloom::bologna {
namespace {

struct Census {
    std::uint64_t commands = 0;
    std::uint64_t operands = 0;
    bool firm_operand = false;
    bool dialects_differ = false;  // even without operands: there is a `_`, a `~` or a command in quotes
};

// The text with a space for each comment.
std::string without_comments(std::string_view text, Census& census, Meter& meter) {
    std::string rest;
    rest.reserve(text.size());
    bool quoted = false;
    for (const char c : text) {
        meter.spend();
        if (c == '"') quoted = !quoted;
        if (quoted ? is_brainfuck_command(c) : c == '_' || c == '~') census.dialects_differ = true;
        if (!quoted) rest += c == '"' ? ' ' : c;
    }
    return rest;
}

// A loop that opens the file never runs, so that is where brainfuck keeps its prose.
void drop_opening_loop(std::string& text, Meter& meter) {
    std::size_t depth = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        meter.spend();
        if (text[at] == '[') ++depth;
        if (depth == 0 && !is_space(text[at])) return;
        if (text[at] == ']' && --depth == 0) return void(text.erase(0, at + 1));
    }
}

bool starts_with_letter_or_digit(std::string_view word) {
    const char32_t code = first_character(word).value_or(Character{}).code;
    const bool east_asian = code >= U'ぁ' && code <= U'힣';
    return is_digit(word.front()) || is_letter(code) || east_asian;
}

// Blanks out words such as `v1.0` and `2019-03-04`.
void blank_prose(std::string& text, Meter& meter) {
    bool prose = false;
    bool between_words = true;
    for (std::size_t at = 0; at < text.size(); ++at) {
        meter.spend();
        if (between_words) prose = starts_with_letter_or_digit(std::string_view(text).substr(at));
        between_words = is_space(text[at]);
        if (prose) text[at] = ' ';
    }
}

// What looks like an operand, with its command. It is not firm if it could be the `#` of a brainfuck debugger.
struct Match {
    std::size_t length = 0;
    bool firm = false;
};

Match match_operand(std::string_view text) {
    if (text.size() < 2) return {};
    if ((is_digit(text[1]) || text[1] == '#') &&
        std::string_view("-+<>.:*/}").find(text[0]) != std::string_view::npos) {
        const bool bare_hash = text[1] == '#' && (text.size() == 2 || !is_digit(text[2]));
        return {2, !bare_hash || !is_brainfuck_command(text[0])};
    }
    if (text.starts_with("?(")) return {2, true};
    if (text[0] != '#') return {};
    std::size_t end = 1;
    while (end < text.size() && is_digit(text[end])) ++end;
    while (end < text.size() && is_space(text[end])) ++end;
    return text.substr(end).starts_with('.') ? Match{end + 1, is_digit(text[1])} : Match{};
}

Census take_census(std::string_view whole, Meter& meter) {
    Census census;
    const Lease copy(meter, whole.size());
    std::string text = without_comments(whole, census, meter);
    drop_opening_loop(text, meter);
    census.commands = std::count_if(text.begin(), text.end(), is_brainfuck_command);
    blank_prose(text, meter);
    for (std::string_view rest = text; !rest.empty(); meter.spend()) {
        const Match match = match_operand(rest);
        census.operands += match.length > 0 ? 1 : 0;
        census.firm_operand = census.firm_operand || match.firm;
        rest.remove_prefix(std::max<std::size_t>(match.length, 1));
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

    if (has_operands && 8 * census.operands >= census.commands) {
        return {asked_for_bologna, census.firm_operand ? "" : as_bologna, as_bologna};
    }
    if (census.firm_operand && is_valid_bologna(source, meter)) return {asked_for_bologna, as_bologna};
    if (asked_for_bologna) return {};
    const bool doubtful = (has_operands && 20 * census.operands >= census.commands) ||
                          ((has_operands || census.dialects_differ) && is_valid_bologna(source, meter));
    return {true, doubtful ? as_brainfuck : ""};
}

}  // namespace bitloom::bologna
