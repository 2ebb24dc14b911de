#include "source/outline.hpp"

#include <algorithm>
#include <utility>

namespace bitloom {

void LineHints::after(Span command, std::optional<std::int64_t> value) {
    if (command.end() > line_end_) {
        end_line();
        line_end_ = static_cast<std::uint32_t>(std::min(text_.find('\n', command.end()), text_.size()));
    }
    value_ = value;
}

std::vector<InlayHint> LineHints::finish() {
    end_line();
    return std::move(hints_);
}

void LineHints::end_line() {
    if (value_) hints_.push_back({line_end_, word_(*value_)});
}

}  // namespace bitloom
