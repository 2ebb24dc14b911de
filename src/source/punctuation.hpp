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
    // `advice` says how the language writes a comment.
    PunctuationCheck(const Source& source, Warnings& warnings, std::string_view advice)
        : source_(source), warnings_(warnings), advice_(advice) {}

    // Warns if the command at `offset` is punctuation, once a line. The offsets must come in order.
    void visit(std::uint32_t offset);

private:
    const Source& source_;
    Warnings& warnings_;
    std::string_view advice_;
    std::size_t quiet_until_ = 0;
};

}  // namespace bitloom
