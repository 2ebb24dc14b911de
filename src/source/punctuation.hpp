// In a language that ignores letters, a sentence looks like a comment, but its punctuation runs. A mark counts as
// punctuation if it is part of a written word that stands beside another: the comma in `Hello World, again` does, while
// those in `read , print .` and `x[y,x-]` do not.

#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "source/diagnostics.hpp"

namespace bitloom {

class PunctuationCheck {
public:
    // `advice` says how the language writes a comment, and `quotes` has the two characters that enclose one, if any do.
    PunctuationCheck(const Source& source, Warnings& warnings, std::string_view advice, std::string_view quotes)
        : source_(source), warnings_(warnings), advice_(advice), quotes_(quotes) {}

    // Warns if the command at `offset` is punctuation, once a line. The offsets must come in order.
    void visit(std::uint32_t offset);

private:
    Fix fix_at(std::uint32_t offset) const;

    const Source& source_;
    Warnings& warnings_;
    std::string_view advice_;
    std::string_view quotes_;
    std::size_t quiet_until_ = 0;
};

}  // namespace bitloom
