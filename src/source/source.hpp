// A program's decoded text. Everything else refers to it by byte offsets; lines and columns are worked out only when a
// person is shown a place.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "source/decode.hpp"
#include "source/text.hpp"

namespace bitloom {

// A stretch of the decoded text.
struct Span {
    std::uint32_t offset = 0;
    std::uint32_t length = 1;

    std::uint32_t end() const { return offset + length; }
    bool holds(std::uint32_t at) const { return at >= offset && at < end(); }
    bool operator==(const Span&) const = default;
};

// Both count from 1, and columns count characters.
struct Position {
    std::size_t line = 1;
    std::size_t column = 1;

    bool operator==(const Position&) const = default;
};

// One line of source, or a window of it, and a caret to print beneath.
struct Excerpt {
    std::string text;
    std::string marker;
};

class Source {
public:
    // `text` is as decode() returns it.
    explicit Source(std::string name = {}, std::string text = {}, const Pulse& pulse = {},
                    Encoding encoding = Encoding::utf8);

    const std::string& name() const { return name_; }
    Encoding encoding() const { return encoding_; }  // of the file that it came from
    std::string_view text() const { return text_; }
    std::string_view text(Span span) const { return text().substr(span.offset, span.length); }
    std::uint32_t size() const { return static_cast<std::uint32_t>(text_.size()); }

    // Where parsers begin: after a first line meant for the shell, if there is one.
    std::uint32_t start() const { return start_; }

    Position position(std::uint32_t offset) const;
    // The offset of a position, or of its line's end if the line is shorter; nothing if there is no such line.
    std::optional<std::uint32_t> offset(Position position) const;
    // The line that holds `span`, cut to at most `width` terminal columns.
    Excerpt excerpt(Span span, std::size_t width = 76) const;

private:
    std::string name_;
    std::string text_;
    Encoding encoding_;
    std::uint32_t start_ = 0;
    std::vector<Position> milestones_;  // the position of every 4096th byte, so that no look-up scans far
};

// Whether a file that starts so has its first line skipped.
bool starts_with_shell_line(std::string_view text);

}  // namespace bitloom
