// Draws a machine's state as text, in 80 columns. Brackets mark what is selected, so that colour is never needed.

#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "source/panel.hpp"
#include "source/source.hpp"

namespace bitloom {

class View {
public:
    // How much of the state a stop shows: rows of a panel, and items side by side.
    static constexpr std::size_t stop_rows = 6;
    static constexpr std::size_t stop_items = 2 * stop_rows;

    View(const Source& source, bool colour) : source_(source), colour_(colour) {}

    // "LINE:COLUMN".
    std::string place(Span span) const;
    // The numbered source line, with a caret under the span.
    std::string source_line(Span span) const;
    // Those of the lines from `first` to `last` that exist, numbered. The one that holds `marked` has a caret.
    std::string listing(std::size_t first, std::size_t last, std::optional<Span> marked) const;
    // Cuts a panel that takes a row for each item down to `rows`.
    std::string state(const StateView& panels, std::size_t rows) const;

    // `style` is the terminal's code for it.
    std::string painted(std::string_view style, std::string_view text) const;

private:
    std::string item_rows(const Panel& panel) const;
    std::string item_columns(const Panel& panel) const;
    std::string line(std::string_view text, std::string_view style = {}) const;

    const Source& source_;
    bool colour_;
};

// The value, with brackets round the character that its cursor selects.
std::string marked_value(const Item& item);
// Printable, and cut short with "…" if it is wider than `columns`.
std::string fitted(std::string_view text, std::size_t columns = 80);

}  // namespace bitloom
