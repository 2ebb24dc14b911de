#include "source/source.hpp"

#include <algorithm>
#include <utility>

namespace bitloom {
namespace {

constexpr std::size_t milestone_bytes = 4096;

Position advanced(Position position, std::string_view text) {
    for (auto end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
        position = {position.line + 1, 1};
        text.remove_prefix(end + 1);
    }
    position.column += count_characters(text);
    return position;
}

}  // namespace

bool starts_with_shell_line(std::string_view text) { return text.starts_with("#!/") || text.starts_with("#! /"); }

Source::Source(std::string name, std::string text, const Pulse& pulse, Encoding encoding)
    : name_(std::move(name)), text_(std::move(text)), encoding_(encoding), milestones_(1) {
    if (starts_with_shell_line(text_)) start_ = static_cast<std::uint32_t>(std::min(text_.find('\n'), text_.size()));
    for (std::size_t at = 0; at + milestone_bytes <= text_.size(); at += milestone_bytes) {
        pulse_at(at, pulse);
        milestones_.push_back(advanced(milestones_.back(), this->text().substr(at, milestone_bytes)));
    }
}

Position Source::position(std::uint32_t offset) const {
    const std::size_t milestone = offset / milestone_bytes;
    return advanced(milestones_[milestone], text().substr(milestone * milestone_bytes, offset % milestone_bytes));
}

std::optional<std::uint32_t> Source::offset(Position position) const {
    const auto is_before = [&](Position milestone) {
        return std::pair(milestone.line, milestone.column) < std::pair(position.line, position.column);
    };
    const auto milestone = std::partition_point(milestones_.begin() + 1, milestones_.end(), is_before) - 1;
    std::size_t at = static_cast<std::size_t>(milestone - milestones_.begin()) * milestone_bytes;
    while (!starts_character(text_[at])) ++at;
    auto [line, column] = *milestone;
    for (; line < position.line; ++line, ++at, column = 1) {
        at = text_.find('\n', at);
        if (at == std::string::npos) return std::nullopt;
    }
    for (; column < position.column && at < text_.size() && text_[at] != '\n'; ++column) {
        ++at;
        while (!starts_character(text_[at])) ++at;
    }
    return static_cast<std::uint32_t>(at);
}

Excerpt Source::excerpt(Span span, std::size_t width) const {
    const auto columns = [&](std::size_t from, std::size_t to) {
        return display_width(printable(text().substr(from, to - from)));
    };
    // The window grows a character at a time on both sides of the caret, leaving room for a "…" at each end.
    std::size_t left = span.offset;
    std::size_t right = span.offset;
    const auto more_left = [&] { return left > 0 && text_[left - 1] != '\n'; };
    const auto more_right = [&] { return right < text_.size() && text_[right] != '\n'; };
    for (std::size_t used = 0; used + 4 <= width && (more_left() || more_right());) {
        if (more_right() && (right - span.offset <= span.offset - left || !more_left())) {
            const std::size_t from = right++;
            while (!starts_character(text_[right])) ++right;
            used += std::max<std::size_t>(columns(from, right), 1);
        } else {
            const std::size_t to = left--;
            while (!starts_character(text_[left])) --left;
            used += std::max<std::size_t>(columns(left, to), 1);
        }
    }
    Excerpt excerpt;
    excerpt.text = (more_left() ? "…" : "") + printable(text().substr(left, right - left)) + (more_right() ? "…" : "");
    excerpt.marker.assign(columns(left, span.offset) + (more_left() ? 1 : 0), ' ');
    excerpt.marker += '^';
    const std::size_t marked = columns(span.offset, std::min<std::size_t>(span.end(), right));
    if (marked > 1) excerpt.marker.append(marked - 1, '~');
    return excerpt;
}

}  // namespace bitloom
