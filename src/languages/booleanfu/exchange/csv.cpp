#include "languages/booleanfu/exchange/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "languages/booleanfu/exchange/records.hpp"
#include "languages/booleanfu/syntax.hpp"
#include "source/text.hpp"

namespace bitloom::booleanfu {
namespace {

constexpr std::string_view layout_hint =
    "a row has the inputs and then the outputs, with a comma, a semicolon or a tab between two cells";

// A spreadsheet writes its truth values in its user's language, and its numbers as they are shown.
std::optional<bool> bit_of(std::string_view cell) {
    if (cell.empty()) return std::nullopt;
    if (cell[0] == '0' || cell[0] == '1') {
        const bool whole = cell.size() == 1 || ((cell[1] == '.' || cell[1] == ',') &&
                                                cell.find_first_not_of('0', 2) == std::string_view::npos);
        return whole ? std::optional(cell[0] == '1') : std::nullopt;
    }
    constexpr std::array yes{"true", "t", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar"};
    constexpr std::array no{"false", "f", "falsch", "faux", "falso", "onwaar"};
    const std::string word = lower_case(cell);
    if (std::find(yes.begin(), yes.end(), word) != yes.end()) return true;
    if (std::find(no.begin(), no.end(), word) != no.end()) return false;
    return std::nullopt;
}

// Without the apostrophe that keeps a spreadsheet from taking it for a formula.
std::string heading_of(std::string text) {
    if (text.starts_with('\'') && text.find_first_of("=+-@") == 1) text.erase(0, 1);
    return text;
}

class TableReader {
public:
    TableReader(const Source& source, Meter& meter) : source_(source), meter_(meter), records_(source.text(), meter) {
        read_headings();
        do {
            read_row();
        } while (records_.next());
        names_.resize(columns_);
    }

    Table table(std::optional<std::uint64_t> asked) {
        if (asked >= columns_) {
            misuse(fmt::format("--inputs {} leaves no output: the table has {}", *asked, counted(columns_, "column")));
        }
        const std::size_t inputs = asked ? static_cast<std::size_t>(*asked) : guess_inputs();
        if (!asked) {
            hint_ = fmt::format("with {}, the first {} taken for the inputs; --inputs N says otherwise",
                                counted(rows_.size(), "row"),
                                inputs == 1 ? "column is" : fmt::format("{} columns are", inputs));
        }
        const MeteredVector<std::uint32_t> first = first_rows(inputs);
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            if (const std::size_t key = key_of(row, inputs); key < first.size()) compare(first[key], row, inputs);
        }
        if (const auto key = first_missing(first)) refuse_missing(*key, inputs);

        Table table{static_cast<unsigned>(inputs), {}, std::move(names_)};
        for (std::size_t column = inputs; column < columns_; ++column) {
            append(meter_, table.outputs, Function(table.inputs, meter_));
        }
        for (const std::uint32_t row : first) {
            meter_.spend(columns_);
            std::size_t index = 0;
            for (std::size_t column = 0; column < inputs; ++column) index |= std::size_t{bit(row, column)} << column;
            for (std::size_t column = inputs; column < columns_; ++column) {
                if (bit(row, column)) table.outputs[column - inputs].set(index);
            }
        }
        return table;
    }

private:
    static constexpr std::uint32_t no_row = UINT32_MAX;

    bool is_text(Span cell) const { return cell.length > 0 && !bit_of(source_.text(cell)); }
    bool bit(std::size_t row, std::size_t column) const { return bits_[row * columns_ + column]; }

    std::size_t leading_gaps() const {
        const auto& cells = records_.cells();
        return std::find_if(cells.begin(), cells.end(), [](Span cell) { return cell.length > 0; }) - cells.begin();
    }

    // Of what may be a title or a comment, and stands directly above the present row.
    bool are_headings(const MeteredVector<Span>& above) const {
        if (above.size() == records_.cells().size()) return true;
        return above.size() > margin_ + 1 && !source_.text(above.front()).starts_with('#');
    }

    // Stops on the first row of values. Above it may be headings, and above those a title in one cell, or `#` comments.
    void read_headings() {
        MeteredVector<Span> headings(meter_);
        const auto has_text = [&] {
            const auto& cells = records_.cells();
            return std::any_of(cells.begin(), cells.end(), [&](Span cell) { return is_text(cell); });
        };
        bool titled = true;  // whether `headings` is no more than a title
        while (true) {
            if (!records_.next()) fault(std::nullopt, "the table has no rows of 0s and 1s", std::string(layout_hint));
            if (!titled || !has_text()) break;
            headings = records_.cells();
            titled = leading_gaps() + 1 == headings.size() || source_.text(headings.front()).starts_with('#');
        }
        margin_ = leading_gaps();
        if (titled && !are_headings(headings)) headings.clear();
        for (std::size_t cell = 0; cell < std::min(margin_, headings.size()); ++cell) {
            if (headings[cell].length > 0) margin_ = cell;
        }
        columns_ = std::max(records_.cells().size(), headings.size()) - margin_;
        for (std::size_t cell = margin_; cell < headings.size(); ++cell) {
            meter_.hold(headings[cell].length);
            append(meter_, names_, heading_of(records_.unquoted(headings[cell])));
        }
    }

    void read_row() {
        const auto& cells = records_.cells();
        if (leading_gaps() < margin_ || cells.size() > margin_ + columns_) {
            fault(leading_gaps() < margin_ ? cells[leading_gaps()] : cells.back(),
                  fmt::format("this cell is outside the table's {}", counted(columns_, "column")));
        }
        for (std::size_t at = margin_; at < margin_ + columns_; ++at) {
            const Span cell = at < cells.size() ? cells[at] : Span{cells.back().end(), 0};
            const auto value = bit_of(source_.text(cell));
            if (!value) refuse_cell(cell, at - margin_);
            bits_.push_back(*value);
        }
        rows_.push_back(records_.span());
    }

    [[noreturn]] void refuse_cell(Span cell, std::size_t column) const {
        if (cell.length == 0) fault(cell, fmt::format("this row has no value for {}", title_of(column)));
        fault(cell, fmt::format("`{}` is not 0, 1, TRUE or FALSE", shortened(source_.text(cell))),
              source_.text(cell).find_first_of(" \t,;") == std::string_view::npos ? "" : std::string(layout_hint));
    }

    std::string title_of(std::size_t column) const {
        const bool named = column < names_.size() && !names_[column].empty();
        return named ? fmt::format("`{}`", shortened(names_[column])) : fmt::format("column {}", column + 1);
    }

    // A row's inputs as a number, the first column highest. It stops growing beyond the number of rows.
    std::size_t key_of(std::size_t row, std::size_t inputs) const {
        meter_.spend(inputs + 1);
        std::size_t key = 0;
        for (std::size_t column = 0; column < inputs && key <= rows_.size(); ++column) key = 2 * key + bit(row, column);
        return key;
    }

    // By key. With too few rows for the inputs, one more key than rows is sure to include a missing one.
    MeteredVector<std::uint32_t> first_rows(std::size_t inputs) const {
        const bool enough = inputs < static_cast<std::size_t>(std::bit_width(rows_.size()));
        MeteredVector<std::uint32_t> first(enough ? std::size_t{1} << inputs : rows_.size() + 1, no_row, meter_);
        for (std::size_t row = rows_.size(); row-- > 0;) {
            if (const std::size_t key = key_of(row, inputs); key < first.size())
                first[key] = static_cast<std::uint32_t>(row);
        }
        return first;
    }

    static std::optional<std::size_t> first_missing(const MeteredVector<std::uint32_t>& first) {
        const auto gap = std::find(first.begin(), first.end(), no_row);
        return gap == first.end() ? std::nullopt : std::optional<std::size_t>(gap - first.begin());
    }

    // Between two powers of two, a few rows are repeated or some are missing; the guess decides only which is reported.
    std::size_t guess_inputs() const {
        const std::size_t lower = std::bit_floor(rows_.size());
        const auto fewer = static_cast<std::size_t>(std::countr_zero(lower));
        if (fewer >= columns_) {
            if (first_missing(first_rows(columns_))) return columns_ - 1;
            fault(std::nullopt, fmt::format("the table has no output: with {}, every column is an input",
                                            counted(rows_.size(), "row")));
        }
        if (rows_.size() == lower || fewer + 1 == columns_) return fewer;
        return rows_.size() - lower < lower / 2 && !first_missing(first_rows(fewer)) ? fewer : fewer + 1;
    }

    void compare(std::size_t first, std::size_t row, std::size_t inputs) const {
        for (std::size_t column = inputs; row != first && column < columns_; ++column, meter_.spend()) {
            if (bit(first, column) == bit(row, column)) continue;
            fault(
                rows_[row],
                fmt::format(
                    "this row conflicts with line {}: the inputs are the same, but {} is {:d} there and {:d} here",
                    source_.position(rows_[first].offset).line, title_of(column), bit(first, column), bit(row, column)),
                hint_);
        }
    }

    [[noreturn]] void refuse_missing(std::size_t key, std::size_t inputs) const {
        constexpr std::size_t most_shown = 32;
        std::string values;
        for (std::size_t column = 0; column < std::min(inputs, most_shown); ++column) {
            const std::size_t place = inputs - 1 - column;
            const bool named = !names_[column].empty();
            values += fmt::format("{}{}{}", column == 0 ? "" : ", ", named ? shortened(names_[column]) + " = " : "",
                                  place < 32 ? key >> place & 1U : 0);
        }
        fault(std::nullopt, fmt::format("the row for {}{} is missing", values, inputs > most_shown ? ", …" : ""),
              hint_);
    }

    const Source& source_;
    Meter& meter_;
    Records records_;
    std::size_t margin_ = 0;  // the empty columns to the left of the table
    std::size_t columns_ = 0;
    std::vector<std::string> names_;
    MeteredVector<Span> rows_{meter_};
    MeteredVector<bool> bits_{meter_};  // row by row
    std::string hint_;                  // says that the inputs were guessed
};

}  // namespace

Table read_table(const Source& source, std::optional<std::uint64_t> inputs, Meter& meter) {
    return TableReader(source, meter).table(inputs);
}

}  // namespace bitloom::booleanfu
