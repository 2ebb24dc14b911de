// The core's values as the page takes them. Places count UTF-16 code units, as JavaScript's strings do.

#pragma once

#include <string>

#include "page.hpp"

namespace bitloom::web {

// Turns offsets, which must come in order, into the editor's positions.
class CodeUnits {
public:
    explicit CodeUnits(const Source& source) : source_(source) {}

    std::uint32_t at(std::uint32_t offset);

private:
    const Source& source_;
    std::uint32_t offset_ = 0;
    std::uint32_t units_ = 0;
};

Json encode(const Source& source, Span span);
Json encode(const Source& source, const Diagnostic& diagnostic);
Json encode(const Panel& panel);
Json encode(const StateView& view);
// The status, and the error if there is one.
Json encode(const Source& source, const Result& result);
// Three 32-bit numbers for each: from, to and kind.
std::string encode(const Source& source, const std::vector<Token>& tokens);

}  // namespace bitloom::web
