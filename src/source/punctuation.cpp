#include "source/punctuation.hpp"

#include <fmt/core.h>

#include <string>

namespace bitloom {
namespace {

constexpr std::string_view opening_marks = "\"'(";
constexpr std::string_view inner_marks = "-'./";
constexpr std::string_view closing_marks = ",.!?:;\"')";
constexpr std::size_t longest_word = 40;  // in bytes; looking no further keeps the check linear

bool is_one_of(std::string_view marks, char c) { return marks.find(c) != std::string_view::npos; }

bool is_written_word(std::string_view word) {
    while (!word.empty() && is_one_of(opening_marks, word.front())) word.remove_prefix(1);
    while (!word.empty() && is_one_of(closing_marks, word.back())) word.remove_suffix(1);
    bool after_letter = false;
    while (const auto character = first_character(word)) {
        const bool letter = is_letter(character->code);
        if (!letter && !(after_letter && is_one_of(inner_marks, word.front()))) return false;
        after_letter = letter;
        word.remove_prefix(character->bytes);
    }
    return after_letter;
}

// The stretch without white space round `offset`; empty if it is too long for a word.
std::string_view stretch_round(std::string_view text, std::size_t offset) {
    std::size_t start = offset;
    std::size_t end = offset;
    while (end - start <= longest_word && start > 0 && !is_space(text[start - 1])) --start;
    while (end - start <= longest_word && end < text.size() && !is_space(text[end])) ++end;
    return text.substr(start, end - start <= longest_word ? end - start : 0);
}

bool reads_as_punctuation(std::string_view text, std::size_t offset) {
    if (!is_one_of(closing_marks, text[offset]) && !is_one_of(inner_marks, text[offset])) return false;
    const std::string_view word = stretch_round(text, offset);
    if (!is_written_word(word)) return false;
    const auto start = static_cast<std::size_t>(word.data() - text.data());
    const std::size_t end = start + word.size();
    return (start > 0 && text[start - 1] == ' ' && is_written_word(stretch_round(text, start - 1))) ||
           (end < text.size() && text[end] == ' ' && is_written_word(stretch_round(text, end + 1)));
}

// The written words round `offset` that single spaces join. It stops short of any that has one of the `quotes`.
Span sentence_round(std::string_view text, std::size_t offset, std::string_view quotes) {
    const auto joins = [&](std::string_view word) {
        return is_written_word(word) && word.find_first_of(quotes) == std::string_view::npos;
    };
    const std::string_view word = stretch_round(text, offset);
    auto start = static_cast<std::size_t>(word.data() - text.data());
    std::size_t end = start + word.size();
    while (start > 0 && text[start - 1] == ' ' && joins(stretch_round(text, start - 1))) {
        start -= 1 + stretch_round(text, start - 1).size();
    }
    while (end < text.size() && text[end] == ' ' && joins(stretch_round(text, end + 1))) {
        end += 1 + stretch_round(text, end + 1).size();
    }
    return {static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(end - start)};
}

}  // namespace

Fix PunctuationCheck::fix_at(std::uint32_t offset) const {
    const std::string_view text = source_.text();
    if (quotes_.empty() || stretch_round(text, offset).find_first_of(quotes_) != std::string_view::npos) {
        return {fmt::format("Remove this `{}`", text[offset]), {{Span{offset}, ""}}};
    }
    const Span sentence = sentence_round(text, offset, quotes_);
    return {"Make this prose a comment",
            {{{sentence.offset, 0}, {quotes_.front()}}, {{sentence.end(), 0}, {quotes_.back()}}}};
}

void PunctuationCheck::visit(std::uint32_t offset) {
    const std::string_view text = source_.text();
    if (offset < quiet_until_ || offset == text.size() || !reads_as_punctuation(text, offset)) return;
    warnings_.add(Span{offset}, fmt::format("this `{}` looks like punctuation, but it is a command", text[offset]),
                  std::string(advice_), fix_at(offset));
    quiet_until_ = text.find('\n', offset);
}

}  // namespace bitloom
