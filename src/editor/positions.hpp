// Editors count lines from 0, and along a line they count UTF-16 code units. The text here is UTF-8.

#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace bitloom::editor {

struct EditorPosition {
    std::uint32_t line = 0;
    std::uint32_t unit = 0;
};

// A position past a line's end means that end, and one past the last line means the end of the text.
// LF, CR LF and CR all end a line.
std::uint32_t offset_of(std::string_view text, EditorPosition position);

// Goes the other way without scanning, even where the whole program is one line.
class PositionIndex {
public:
    // The text has LF line ends, and outlives the index.
    explicit PositionIndex(std::string_view text);

    EditorPosition position_of(std::uint32_t offset) const;

private:
    static constexpr std::uint32_t block_bytes = 64;

    std::uint32_t units_before(std::uint32_t offset) const;

    std::string_view text_;
    std::vector<std::uint32_t> line_starts_{0};
    std::vector<std::uint32_t> block_units_{0};  // how many code units come before each block
};

}  // namespace bitloom::editor
