#include "source/rewrite.hpp"

#include <algorithm>

#include "source/text.hpp"

namespace bitloom {
namespace {

std::string code_unit(char32_t code, std::size_t width, Encoding encoding) {
    std::string bytes;
    for (; bytes.size() < width; code >>= 8U) bytes += static_cast<char>(code & 0xFFU);
    if (encoding == Encoding::utf16_big || encoding == Encoding::utf32_big) std::reverse(bytes.begin(), bytes.end());
    return bytes;
}

std::string encoded(char32_t code, Encoding encoding) {
    std::string bytes;
    switch (encoding) {
        case Encoding::utf8:
        case Encoding::marked_utf8: append_character(bytes, code); return bytes;
        // A question mark, the usual stand-in, is a command in two of the languages.
        case Encoding::windows_1252: return code_unit(code <= 0xFF ? code : U'¿', 1, encoding);
        case Encoding::utf32_little:
        case Encoding::utf32_big: return code_unit(code, 4, encoding);
        default:
            if (code <= 0xFFFF) return code_unit(code, 2, encoding);
            return code_unit(0xD7C0 + (code >> 10U), 2, encoding) + code_unit(0xDC00 + (code & 0x3FFU), 2, encoding);
    }
}

char32_t take_character(std::string_view& text) {
    const Character character = first_character(text).value_or(Character{U'\uFFFD', 1});
    text.remove_prefix(character.bytes);
    return character.code;
}

// Goes through a file's bytes and its decoded text side by side.
class ByteCursor {
public:
    ByteCursor(std::string_view bytes, const Source& source) : bytes_(bytes), source_(source) {
        const bool marks = source.encoding() != Encoding::utf8 && source.encoding() != Encoding::windows_1252;
        if (marks) skip(U'\uFEFF');
    }

    // The byte at which this offset of the text is. Offsets must not go down.
    std::size_t advance_to(std::uint32_t offset) {
        for (std::string_view text = source_.text().substr(offset_, offset - offset_); !text.empty();) {
            const char32_t code = take_character(text);
            const bool returned = code == '\n' && skip('\r');
            // What could not be decoded took one code unit.
            if (!skip(code) && !returned) at_ = std::min(at_ + encoded(' ', source_.encoding()).size(), bytes_.size());
        }
        offset_ = offset;
        return at_;
    }

private:
    bool skip(char32_t code) {
        const std::string expected = encoded(code, source_.encoding());
        const bool found = bytes_.substr(at_).starts_with(expected);
        if (found) at_ += expected.size();
        return found;
    }

    std::string_view bytes_;
    const Source& source_;
    std::size_t at_ = 0;
    std::uint32_t offset_ = 0;
};

// The bytes that end the file's first line.
std::string line_end_of(std::string_view bytes, const Source& source) {
    const std::size_t first = source.text().find('\n');
    if (first == std::string_view::npos) return encoded('\n', source.encoding());
    ByteCursor cursor(bytes, source);
    const std::size_t start = cursor.advance_to(static_cast<std::uint32_t>(first));
    return std::string(bytes.substr(start, cursor.advance_to(static_cast<std::uint32_t>(first + 1)) - start));
}

}  // namespace

std::string rewritten(std::string_view bytes, const Source& source, const std::vector<Edit>& edits) {
    const std::string line_end = line_end_of(bytes, source);
    ByteCursor cursor(bytes, source);
    std::string result;
    std::size_t copied = 0;
    for (const Edit& edit : edits) {
        result += bytes.substr(copied, cursor.advance_to(edit.span.offset) - copied);
        for (std::string_view text = edit.text; !text.empty();) {
            const char32_t code = take_character(text);
            result += code == '\n' ? line_end : encoded(code, source.encoding());
        }
        copied = cursor.advance_to(edit.span.end());
    }
    return result += bytes.substr(copied);
}

}  // namespace bitloom
