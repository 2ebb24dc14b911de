#include "source/decode.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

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

bool is_utf8(std::string_view bytes, const Pulse& pulse) {
    bytes.remove_prefix(ascii_prefix(bytes));
    for (std::size_t count = 0; const auto character = first_character(bytes); pulse_at(++count, pulse))
        bytes.remove_prefix(character->bytes);
    return bytes.empty();
}

std::string from_utf8(std::string_view bytes, const Pulse& pulse) {
    if (is_utf8(bytes, pulse)) return std::string(bytes);
    std::string text;
    for (std::size_t count = 0; !bytes.empty(); pulse_at(++count, pulse)) {
        const Character character = first_character(bytes).value_or(Character{replacement, 1});
        append_character(text, character.code);
        bytes.remove_prefix(character.bytes);
    }
    return text;
}

// Decodes UTF-16 (units of 2 bytes) or UTF-32 (4).
std::string from_units(std::string_view bytes, std::size_t unit_bytes, std::endian order, const Pulse& pulse) {
    const auto unit = [&](std::size_t at) {
        char32_t code = 0;
        for (std::size_t i = 0; i < unit_bytes; ++i) {
            const std::size_t byte = order == std::endian::big ? i : unit_bytes - 1 - i;
            code = code << 8U | static_cast<unsigned char>(bytes[at + byte]);
        }
        return code;
    };
    std::string text;
    const bool marked = bytes.size() >= unit_bytes && unit(0) == U'\uFEFF';
    for (std::size_t at = marked ? unit_bytes : 0; at + unit_bytes <= bytes.size(); at += unit_bytes) {
        pulse_at(at / 4 * 4, pulse);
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

std::string from_windows_1252(std::string_view bytes, const Pulse& pulse) {
    // The code page differs from Latin-1 only in bytes 0x80 to 0x9F.
    constexpr std::u32string_view differing = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); pulse_at(++at, pulse)) {
        const char32_t code = static_cast<unsigned char>(bytes[at]);
        append_character(text, code >= 0x80 && code <= 0x9F ? differing[code - 0x80] : code);
    }
    return text;
}

std::optional<Encoding> unmarked_utf16(std::string_view bytes) {
    if (bytes.size() % 2 != 0 || bytes.find('\0') == std::string_view::npos) return std::nullopt;
    std::size_t even = 0;
    std::size_t odd = 0;
    for (std::size_t i = 0; i < bytes.size(); i += 2) {
        even += bytes[i] == 0 ? 1 : 0;
        odd += bytes[i + 1] == 0 ? 1 : 0;
    }
    if (std::max(even, odd) * 4 < bytes.size()) return std::nullopt;
    return odd >= even ? Encoding::utf16_little : Encoding::utf16_big;
}

std::string to_utf8(std::string bytes, Encoding encoding, const Pulse& pulse) {
    switch (encoding) {
        case Encoding::marked_utf8: return from_utf8(std::string_view(bytes).substr(3), pulse);
        case Encoding::utf16_little: return from_units(bytes, 2, std::endian::little, pulse);
        case Encoding::utf16_big: return from_units(bytes, 2, std::endian::big, pulse);
        case Encoding::utf32_little: return from_units(bytes, 4, std::endian::little, pulse);
        case Encoding::utf32_big: return from_units(bytes, 4, std::endian::big, pulse);
        case Encoding::windows_1252: return from_windows_1252(bytes, pulse);
        default: return bytes;
    }
}

void unify_line_ends(std::string& text, const Pulse& pulse) {
    std::size_t kept = text.find('\r');
    if (kept == std::string::npos) return;
    for (std::size_t i = kept; i < text.size(); ++i) {
        if (text[i] == '\r' && text[i + 1] == '\n') ++i;
        pulse_at(kept, pulse);
        text[kept++] = text[i] == '\r' ? '\n' : text[i];
    }
    text.resize(kept);
}

}  // namespace

Encoding encoding_of(std::string_view bytes, const Pulse& pulse) {
    if (bytes.starts_with("\xEF\xBB\xBF")) return Encoding::marked_utf8;
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return Encoding::utf32_little;
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return Encoding::utf32_big;
    if (bytes.starts_with("\xFF\xFE")) return Encoding::utf16_little;
    if (bytes.starts_with("\xFE\xFF")) return Encoding::utf16_big;
    if (const auto encoding = unmarked_utf16(bytes)) return *encoding;
    return is_utf8(bytes, pulse) ? Encoding::utf8 : Encoding::windows_1252;
}

std::string decode(std::string bytes, Encoding encoding, const Pulse& pulse) {
    std::string text = to_utf8(std::move(bytes), encoding, pulse);
    unify_line_ends(text, pulse);
    return text;
}

std::string decode(std::string bytes) {
    const Encoding encoding = encoding_of(bytes);
    return decode(std::move(bytes), encoding);
}

bool looks_binary(std::string_view text) {
    const std::string_view start = text.substr(0, 8192);
    if (start.find('\0') == std::string_view::npos) return false;
    const auto controls = static_cast<std::size_t>(std::count_if(
        start.begin(), start.end(), [](char c) { return static_cast<unsigned char>(c) < ' ' && !is_space(c); }));
    return controls >= 4 && controls * 20 >= count_characters(start);
}

}  // namespace bitloom
