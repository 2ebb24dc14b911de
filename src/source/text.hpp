// Small questions about UTF-8 text, and the wording of numbers in messages.

#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bitloom {

constexpr bool is_space(int c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_digit(int c) { return c >= '0' && c <= '9'; }
// The letters of the Latin, Greek and Cyrillic alphabets.
constexpr bool is_letter(char32_t code) {
    if (code < 0x80) return (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z');
    return code >= U'À' && code < 0x530 && code != U'×' && code != U'÷';
}
// The letters and digits of any script.
bool is_alphanumeric(char32_t code);
constexpr bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

// Long work on text calls this every `pulse_bytes`, so that a timeout can end it by throwing.
using Pulse = std::function<void()>;
constexpr std::size_t pulse_bytes = 1 << 18;

inline void pulse_at(std::size_t offset, const Pulse& pulse) {
    if (offset % pulse_bytes == 0 && offset > 0 && pulse) pulse();
}

struct Character {
    char32_t code;
    std::size_t bytes;
};

// The character that `text` starts with, if that is well-formed UTF-8.
std::optional<Character> first_character(std::string_view text);
void append_character(std::string& text, char32_t code);
std::size_t count_characters(std::string_view text);
// Without white space at either end.
std::string_view trimmed(std::string_view text);
// Changes only ASCII's letters.
std::string lower_case(std::string_view text);

// The text with a visible stand-in for everything that a terminal would act on, one character for one.
std::string printable(std::string_view text);
// How many terminal columns printable text takes.
std::size_t display_width(std::string_view text);

// A byte of input as a message shows it: `x`, or "byte 200".
std::string describe_byte(int byte);
// "1,234,567".
std::string with_commas(std::uint64_t number);
// "1 cell", "2,000 cells".
std::string counted(std::uint64_t number, std::string_view noun);
// "a, b or c".
std::string alternatives(const std::vector<std::string_view>& choices);
// A size as the flags take it: "16M", "1000".
std::string size_text(std::uint64_t bytes);
// A number of decimal digits only, if it fits.
std::optional<std::uint64_t> parse_number(std::string_view digits);
// The same, after an optional minus sign.
std::optional<std::int64_t> parse_integer(std::string_view text);
// A number, or an ASCII character in single quotes, as the debugger shows one.
std::optional<std::uint64_t> parse_number_or_character(std::string_view text);

}  // namespace bitloom
