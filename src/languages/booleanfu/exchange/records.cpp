#include "languages/booleanfu/exchange/records.hpp"

#include <algorithm>

#include "source/text.hpp"

namespace bitloom::booleanfu {
namespace {

// A title, a heading or a decimal comma may hold a separator that is not the file's, so the first lines vote.
// The comments above them do not.
char separator_of(std::string_view text) {
    text = trimmed(text);
    while (text.starts_with('#')) text = trimmed(text.substr(std::min(text.find('\n'), text.size())));
    text = text.substr(0, 1 << 16);
    char best = ',';
    std::size_t most = 0;
    for (const char candidate : {';', ',', '\t', '|'}) {
        std::size_t lines = 0;
        for (std::size_t at = text.find(candidate); at != std::string_view::npos;
             at = text.find(candidate, text.find('\n', at))) {
            ++lines;
        }
        if (lines > most) best = candidate;
        most = std::max(most, lines);
    }
    return best;
}

}  // namespace

Records::Records(std::string_view text, Meter& meter)
    : text_(text), meter_(meter), separator_(separator_of(text)), cells_(meter) {
    if (text.size() > 5 && lower_case(text.substr(0, 4)) == "sep=" && text[5] == '\n') {
        separator_ = text[4];
        at_ = 6;
    }
}

bool Records::next() {
    for (cells_.clear(); cells_.empty() && at_ < text_.size();) {
        const bool prose = text_.substr(at_).starts_with("# ");
        do {
            cells_.push_back(read_cell(prose));
        } while (at_ < text_.size() && text_[at_++] != '\n');
        while (!cells_.empty() && cells_.back().length == 0) cells_.pop_back();
    }
    return !cells_.empty();
}

std::string Records::unquoted(Span cell) const {
    std::string text;
    for (std::uint32_t at = cell.offset; at < cell.end(); ++at) {
        text += text_[at];
        if (text_.substr(at).starts_with("\"\"")) ++at;
    }
    return text;
}

// In a comment's prose, a quote is a character like any other.
Span Records::read_cell(bool prose) {
    meter_.spend(8);
    skip_blanks();
    const std::uint32_t start = at_;
    if (prose || !text_.substr(at_).starts_with('"')) {
        for (; !ends_cell(); ++at_) meter_.spend();
        return trimmed_span(start, at_);
    }
    do {
        const std::size_t quote = text_.find('"', at_ + 1);
        if (quote == std::string_view::npos) fault(Span{start}, "this quote is never closed");
        meter_.spend(quote - at_);
        at_ = static_cast<std::uint32_t>(quote + 1);
    } while (text_.substr(at_).starts_with('"'));
    const Span inside = trimmed_span(start + 1, at_ - 1);
    skip_blanks();
    if (!ends_cell()) fault(Span{at_, 0}, "this cell goes on after its closing quote", "double a quote inside quotes");
    return inside;
}

// Tables that are pasted from the web come with no-break spaces.
Span Records::trimmed_span(std::uint32_t start, std::uint32_t end) const {
    constexpr std::string_view no_break = "\u00A0";
    std::string_view cell = trimmed(text_.substr(start, end - start));
    while (cell.starts_with(no_break)) cell = trimmed(cell.substr(no_break.size()));
    while (cell.ends_with(no_break)) cell = trimmed(cell.substr(0, cell.size() - no_break.size()));
    if (cell.empty()) return {start, 0};
    return {static_cast<std::uint32_t>(cell.data() - text_.data()), static_cast<std::uint32_t>(cell.size())};
}

void Records::skip_blanks() {
    for (; !ends_cell() && is_space(text_[at_]); ++at_) meter_.spend();
}

}  // namespace bitloom::booleanfu
