// The rows and cells of a CSV file, each with its place, so that an error can point at it.

#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/memory.hpp"
#include "source/source.hpp"

namespace bitloom::booleanfu {

class Records {
public:
    // The separator is what a first line such as `sep=;` says, or else the one that most lines have.
    Records(std::string_view text, Meter& meter);

    // Goes to the next row that has anything in it, if there is one.
    bool next();

    // Without white space and quotes round them. The last is not empty.
    const MeteredVector<Span>& cells() const { return cells_; }
    Span span() const { return {cells_.front().offset, cells_.back().end() - cells_.front().offset}; }
    // A cell's text, in which two quotes stand for one.
    std::string unquoted(Span cell) const;

private:
    Span read_cell(bool prose);
    Span trimmed_span(std::uint32_t start, std::uint32_t end) const;
    void skip_blanks();
    bool ends_cell() const { return at_ == text_.size() || text_[at_] == separator_ || text_[at_] == '\n'; }

    std::string_view text_;
    Meter& meter_;
    char separator_;
    std::uint32_t at_ = 0;
    MeteredVector<Span> cells_;
};

}  // namespace bitloom::booleanfu
