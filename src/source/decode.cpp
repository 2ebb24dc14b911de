#include "source/decode.hpp"

#include <algorithm>
#include <bit>
#include <optional>

#include "source/text.hpp"

namespace bitloom {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement = U'\uFFFD';

std::size_t ascii_prefix(std::string_view bytes) {
    constexpr std::size_t stride = 64;
    std::size_t length = 0;
    for (; length + stride <= bytes.size(); length += stride) {
        unsigned char all = 0;
        for (std::size_t i = 0; i < stride; ++i) all |= static_cast<unsigned char>(bytes[length + i]);
        if (all >= 0x80) break;
    }
    while (length < bytes.size() && static_cast<unsigned char>(bytes[length]) < 0x80) ++length;
    return length;
}

std::size_t utf8_prefix(std::string_view bytes) {
    std::size_t length = ascii_prefix(bytes);
    while (const auto character = first_character(bytes.substr(length))) length += character->bytes;
    return length;
}

std::string from_utf8(std::string_view bytes) {
    std::string text;
    while (true) {
        const std::size_t valid = utf8_prefix(bytes);
        text += bytes.substr(0, valid);
        if (valid == bytes.size()) return text;
        append_character(text, replacement);
        bytes.remove_prefix(valid + 1);
    }
}

// Decodes UTF-16 (units of 2 bytes) or UTF-32 (4).
std::string from_units(std::string_view bytes, std::size_t unit_bytes, std::endian order) {
    const auto unit = [&](std::size_t at) {
        char32_t code = 0;
        for (std::size_t i = 0; i < unit_bytes; ++i) {
            const std::size_t byte = order == std::endian::big ? i : unit_bytes - 1 - i;
            code = code << 8U | static_cast<unsigned char>(bytes[at + byte]);
        }
        return code;
    };
    std::string text;
    for (std::size_t at = 0; at + unit_bytes <= bytes.size(); at += unit_bytes) {
        char32_t code = unit(at);
        if (unit_bytes == 2 && code >> 10U == 0x36 && at + 4 <= bytes.size() && unit(at + 2) >> 10U == 0x37) {
            at += 2;
            code = 0x10000 + ((code & 0x3FFU) << 10U | (unit(at) & 0x3FFU));
        }
        append_character(text, code >> 11U == 0x1B || code > 0x10FFFF ? replacement : code);
    }
    if (bytes.size() % unit_bytes != 0) append_character(text, replacement);
    return text;
}

std::string from_windows_1252(std::string_view bytes) {
    // The code page differs from Latin-1 only in bytes 0x80 to 0x9F.
    constexpr std::u32string_view differing = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    std::string text;
    for (const char byte : bytes) {
        const char32_t code = static_cast<unsigned char>(byte);
        append_character(text, code >= 0x80 && code <= 0x9F ? differing[code - 0x80] : code);
    }
    return text;
}

std::optional<std::endian> unmarked_utf16_order(std::string_view bytes) {
    if (bytes.size() % 2 != 0 || bytes.find('\0') == std::string_view::npos) return std::nullopt;
    std::size_t even = 0;
    std::size_t odd = 0;
    for (std::size_t i = 0; i < bytes.size(); i += 2) {
        even += bytes[i] == 0 ? 1 : 0;
        odd += bytes[i + 1] == 0 ? 1 : 0;
    }
    if (std::max(even, odd) * 4 < bytes.size()) return std::nullopt;
    return odd >= even ? std::endian::little : std::endian::big;
}

std::string to_utf8(std::string bytes) {
    const std::string_view view = bytes;
    if (view.starts_with("\xEF\xBB\xBF")) return from_utf8(view.substr(3));
    if (view.starts_with("\xFF\xFE\0\0"sv)) return from_units(view.substr(4), 4, std::endian::little);
    if (view.starts_with("\0\0\xFE\xFF"sv)) return from_units(view.substr(4), 4, std::endian::big);
    if (view.starts_with("\xFF\xFE")) return from_units(view.substr(2), 2, std::endian::little);
    if (view.starts_with("\xFE\xFF")) return from_units(view.substr(2), 2, std::endian::big);
    if (const auto order = unmarked_utf16_order(view)) return from_units(view, 2, *order);
    if (utf8_prefix(view) < view.size()) return from_windows_1252(view);
    return bytes;
}

void unify_line_ends(std::string& text) {
    std::size_t kept = text.find('\r');
    if (kept == std::string::npos) return;
    for (std::size_t i = kept; i < text.size(); ++i) {
        if (text[i] == '\r' && text[i + 1] == '\n') ++i;
        text[kept++] = text[i] == '\r' ? '\n' : text[i];
    }
    text.resize(kept);
}

}  // namespace

std::string decode(std::string bytes) {
    std::string text = to_utf8(std::move(bytes));
    unify_line_ends(text);
    return text;
}

bool looks_binary(std::string_view text) {
    const std::string_view start = text.substr(0, 8192);
    if (start.find('\0') == std::string_view::npos) return false;
    const auto controls = static_cast<std::size_t>(std::count_if(
        start.begin(), start.end(), [](char c) { return static_cast<unsigned char>(c) < ' ' && !is_space(c); }));
    return controls >= 4 && controls * 20 >= count_characters(start);
}

}  // namespace bitloom
