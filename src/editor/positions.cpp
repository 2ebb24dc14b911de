#include "editor/positions.hpp"

#include <algorithm>

#include "source/text.hpp"

namespace bitloom::editor {
namespace {

bool ends_line(char byte) { return byte == '\n' || byte == '\r'; }

// A character counts at its first byte. Those of four bytes are the surrogate pairs.
std::uint32_t units_of(char byte) {
    if (!starts_character(byte)) return 0;
    return static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
}

std::uint32_t units_in(std::string_view text) {
    std::uint32_t units = 0;
    for (const char byte : text) units += units_of(byte);
    return units;
}

}  // namespace

std::uint32_t offset_of(std::string_view text, EditorPosition position) {
    std::size_t at = 0;
    for (std::uint32_t line = 0; line < position.line; ++line, ++at) {
        while (at < text.size() && !ends_line(text[at])) ++at;
        if (at == text.size()) return static_cast<std::uint32_t>(at);
        if (text.substr(at).starts_with("\r\n")) ++at;
    }
    for (std::uint32_t units = 0; at < text.size() && !ends_line(text[at]); ++at) {
        units += units_of(text[at]);
        if (units > position.unit) break;
    }
    return static_cast<std::uint32_t>(at);
}

PositionIndex::PositionIndex(std::string_view text) : text_(text) {
    for (std::size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1)) {
        line_starts_.push_back(static_cast<std::uint32_t>(at + 1));
    }
    for (std::size_t at = 0; at < text.size(); at += block_bytes) {
        block_units_.push_back(block_units_.back() + units_in(text.substr(at, block_bytes)));
    }
}

EditorPosition PositionIndex::position_of(std::uint32_t offset) const {
    const auto line = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset) - 1;
    return {static_cast<std::uint32_t>(line - line_starts_.begin()), units_before(offset) - units_before(*line)};
}

std::uint32_t PositionIndex::units_before(std::uint32_t offset) const {
    const std::uint32_t block = offset / block_bytes;
    return block_units_[block] + units_in(text_.substr(block * block_bytes, offset % block_bytes));
}

}  // namespace bitloom::editor
