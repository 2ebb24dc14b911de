#include "source/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <utility>

#ifdef __EMSCRIPTEN__
#include <cwchar>
#else
#include <utf8proc.h>
#endif

namespace bitloom {
namespace {

using CodeRange = std::pair<char32_t, char32_t>;

// Control codes, and the marks that reorder a line.
constexpr std::array<CodeRange, 4> unprintable{{{0, 0x1F}, {0x7F, 0x9F}, {0x2028, 0x202E}, {0x2066, 0x2069}}};

bool is_unprintable(char32_t code) {
    return std::any_of(unprintable.begin(), unprintable.end(),
                       [code](CodeRange range) { return code >= range.first && code <= range.second; });
}

std::size_t columns_of(char32_t code) {
#ifdef __EMSCRIPTEN__
    // utf8proc is not packaged for WebAssembly, but there the C library knows Unicode's widths in every locale.
    return static_cast<std::size_t>(std::max(wcwidth(static_cast<wchar_t>(code)), 0));
#else
    return static_cast<std::size_t>(utf8proc_charwidth(static_cast<utf8proc_int32_t>(code)));
#endif
}

void for_each_character(std::string_view text, const auto& visit) {
    while (!text.empty()) {
        const Character character = first_character(text).value_or(Character{U'\uFFFD', 1});
        visit(character.code);
        text.remove_prefix(character.bytes);
    }
}

template <typename Number>
std::optional<Number> parse_whole(std::string_view text) {
    Number number = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, number);
    if (error != std::errc{} || stop != end) return std::nullopt;
    return number;
}

}  // namespace

bool is_alphanumeric(char32_t code) {
#ifdef __EMSCRIPTEN__
    // Unicode's tables would weigh on the page, so whole blocks stand in for them.
    return is_letter(code) || is_digit(static_cast<int>(code)) || (code >= 0x530 && code < 0x2000) ||
           (code >= 0x3040 && code < 0xD800);
#else
    const char kind = utf8proc_category_string(static_cast<utf8proc_int32_t>(code))[0];
    return kind == 'L' || kind == 'N';
#endif
}

std::optional<Character> first_character(std::string_view text) {
    if (text.empty()) return std::nullopt;
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) return Character{lead, 1};
    const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
    if (bytes < 2 || bytes > 4 || bytes > text.size()) return std::nullopt;
    char32_t code = lead & (0x7FU >> bytes);
    for (const char byte : text.substr(1, bytes - 1)) {
        if (starts_character(byte)) return std::nullopt;
        code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
    }
    constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
    if (code < smallest[bytes] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return std::nullopt;
    return Character{code, bytes};
}

void append_character(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    unsigned tail = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
    text += static_cast<char>(0xFF80U >> tail | code >> (6 * tail));
    while (tail-- > 0) text += static_cast<char>(0x80U | (code >> (6 * tail) & 0x3FU));
}

std::size_t count_characters(std::string_view text) {
    return static_cast<std::size_t>(
        std::count_if(text.begin(), text.end(), [](char byte) { return starts_character(byte); }));
}

std::string_view trimmed(std::string_view text) {
    while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    return text;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return lower;
}

std::string printable(std::string_view text) {
    std::string shown;
    for_each_character(text, [&](char32_t code) {
        if (is_space(static_cast<int>(code))) code = U' ';
        append_character(shown, is_unprintable(code) ? U'\uFFFD' : code);
    });
    return shown;
}

std::size_t display_width(std::string_view text) {
    std::size_t width = 0;
    for_each_character(text, [&](char32_t code) { width += columns_of(code); });
    return width;
}

std::string describe_byte(int byte) {
    return byte > ' ' && byte < 0x7F ? fmt::format("`{}`", static_cast<char>(byte)) : fmt::format("byte {}", byte);
}

std::string with_commas(std::uint64_t number) {
    return number < 1000 ? std::to_string(number) : fmt::format("{},{:03}", with_commas(number / 1000), number % 1000);
}

std::string counted(std::uint64_t number, std::string_view noun) {
    return fmt::format("{} {}{}", with_commas(number), noun, number == 1 ? "" : "s");
}

std::string alternatives(const std::vector<std::string_view>& choices) {
    std::string text;
    for (std::size_t i = 0; i < choices.size(); ++i) {
        if (i > 0) text += i + 1 == choices.size() ? " or " : ", ";
        text += choices[i];
    }
    return text;
}

std::string size_text(std::uint64_t bytes) {
    std::string unit;
    for (const char larger : std::string_view("KMG")) {
        if (bytes == 0 || bytes % 1024 != 0) break;
        bytes /= 1024;
        unit = larger;
    }
    return std::to_string(bytes) + unit;
}

std::optional<std::uint64_t> parse_number(std::string_view digits) { return parse_whole<std::uint64_t>(digits); }

std::optional<std::int64_t> parse_integer(std::string_view text) { return parse_whole<std::int64_t>(text); }

std::optional<std::uint64_t> parse_number_or_character(std::string_view text) {
    if (text.size() != 3 || text.front() != '\'' || text.back() != '\'') return parse_number(text);
    return static_cast<unsigned char>(text[1]);
}

}  // namespace bitloom
