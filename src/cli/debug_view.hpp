// Draws a machine's state as text, in 80 columns. Brackets mark what is selected, so that colour is never needed.

#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "languages/machine.hpp"

namespace bitloom::cli {

class View {
public:
    View(const Source& source, bool colour) : source_(source), colour_(colour) {}

    // "LINE:COLUMN".
    std::string place(Span span) const;
    // The numbered source line, with a caret under the span.
    std::string source_line(Span span) const;
    // At most `rows` items in a panel that takes a row for each, and twice as many side by side.
    std::string state(const Machine& machine, std::size_t rows) const;

    // `style` is the terminal's code for it.
    std::string painted(std::string_view style, std::string_view text) const;

private:
    std::string item_rows(const Panel& panel) const;
    std::string item_columns(const Panel& panel) const;
    std::string line(std::string_view text, std::string_view style = {}) const;

    const Source& source_;
    bool colour_;
};

// Printable, and cut short with "…" if it is wider than `columns`.
std::string fitted(std::string_view text, std::size_t columns = 80);

}  // namespace bitloom::cli
