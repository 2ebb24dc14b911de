#include "languages/booleanfu/prose.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "languages/booleanfu/syntax.hpp"
#include "source/text.hpp"

namespace bitloom::booleanfu {
namespace {

constexpr std::string_view command_letters = "iovxU";
constexpr std::string_view comment_advice = "put `#` before prose";

// The bytes of the letter at `offset`, or 0 if there is none.
std::uint32_t letter_bytes(std::string_view text, std::uint32_t offset) {
    const auto character = first_character(text.substr(offset));
    return character && is_letter(character->code) ? static_cast<std::uint32_t>(character->bytes) : 0;
}

// Empty if the character at `offset` is no letter.
Span word_round(std::string_view text, std::uint32_t offset, Meter& meter) {
    std::uint32_t end = offset;
    for (; letter_bytes(text, end) != 0; meter.spend(4)) end += letter_bytes(text, end);
    std::uint32_t start = offset;
    for (; start > 0 && end > offset; meter.spend(4)) {
        std::uint32_t previous = start - 1;
        while (!starts_character(text[previous])) --previous;
        if (letter_bytes(text, previous) == 0) break;
        start = previous;
    }
    return {start, end - start};
}

bool is_prose(std::string_view word) { return word.find_first_not_of(command_letters) != std::string_view::npos; }

// The start of the words of prose that single spaces join to this one from the left.
std::uint32_t prose_start(std::string_view text, Span word, Meter& meter) {
    while (word.offset >= 2 && text[word.offset - 1] == ' ') {
        std::uint32_t last = word.offset - 2;
        while (!starts_character(text[last])) --last;
        const Span before = word_round(text, last, meter);
        if (!is_prose(text.substr(before.offset, before.length))) break;
        word = before;
    }
    return word.offset;
}

}  // namespace

void warn_of_prose(const Source& source, Warnings& warnings, Meter& meter) {
    Span word{0, 0};
    for (Lexeme lexeme = scan(source.text(), source.start()); lexeme.symbol != Symbol::end && !warnings.full();
         lexeme = scan(source.text(), lexeme.span.end())) {
        meter.spend(lexeme.span.length + 4);
        if (lexeme.symbol == Symbol::ignored || lexeme.span.offset < word.end()) continue;
        word = word_round(source.text(), lexeme.span.offset, meter);
        if (!is_prose(source.text(word))) continue;
        warnings.add(
            lexeme.span,
            fmt::format("the `{}` in the word `{}` is a command", source.text(lexeme.span),
                        shortened(source.text(word))),
            std::string(comment_advice),
            Fix{"Make the line a comment from here on", {{{prose_start(source.text(), word, meter), 0}, "# "}}});
    }
}

std::string prose_hint(std::string_view text, Span span, Meter& meter) {
    // No word of prose is longer, and looking no further keeps a hundred hints cheap.
    constexpr std::uint32_t reach = 64;
    std::uint32_t start = span.offset - std::min(span.offset, reach);
    while (!starts_character(text[start])) ++start;
    text = text.substr(start, 2 * reach);
    const Span word = word_round(text, span.offset - start, meter);
    text = text.substr(word.offset, word.length);
    if (!is_prose(text)) return {};
    return fmt::format("it is a command even in the word `{}`; {}", shortened(text), comment_advice);
}

}  // namespace bitloom::booleanfu
