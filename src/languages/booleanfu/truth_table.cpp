// Rows are never formatted. Every cell has a fixed place in a sheet of rows, which is written again and again: the
// low inputs' columns stay as they are, a high input's is painted when it changes, and the outputs' each time.

#include "languages/booleanfu/truth_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

#include "languages/booleanfu/batch.hpp"
#include "languages/booleanfu/ports.hpp"
#include "runtime/memory.hpp"
#include "source/text.hpp"

namespace bitloom::booleanfu {
namespace {

// Fills a CSV cell that is shorter than its place, and is never written.
constexpr char filler = '\0';
// Enough for `NUL` and for `""""`.
constexpr std::size_t aligned_character_width = 3;
constexpr std::size_t csv_character_width = 4;

// A spreadsheet takes a cell that starts with one of these signs for a formula, unless an apostrophe comes first.
std::string spreadsheet_text(std::string_view name) {
    std::string text = name.find_first_of("=+-@") == 0 ? "'" : "";
    // Quotes can hold tabs and line breaks, but a terminal would act on other control codes.
    for (std::size_t end = 0; (end = name.find_first_of("\t\n")) != std::string_view::npos;
         name.remove_prefix(end + 1)) {
        text += printable(name.substr(0, end)) + name[end];
    }
    return text + printable(name);
}

std::string csv_field(std::string_view text) {
    if (text.find_first_of(",;\"\t\n") == std::string_view::npos) return std::string(text);
    std::string field = "\"";
    for (const char c : text) field.append(c == '"' ? 2 : 1, c);
    return field + '"';
}

class Sheet {
public:
    // Prints the header, which settles the places of the cells.
    Sheet(const Netlist& netlist, TableFormat format, Runtime& runtime)
        : netlist_(netlist), csv_(format == TableFormat::csv), runtime_(runtime) {
        for (const std::string& name : port_names(netlist, csv_ ? spreadsheet_text : printable, runtime.meter)) {
            add_column(name);
        }
        runtime.output.put('\n');
        text_.push_back('\n');
        add_rows();
        for (unsigned code = 0; code < characters_.size(); ++code) {
            const std::string name = character_name(code);
            characters_[code] = csv_ ? csv_field(name) : fmt::format("{:>{}}", name, aligned_character_width);
            characters_[code].resize(character_width(), filler);
        }
    }

    std::size_t rows() const { return rows_; }

    // Prints the rows from `first`, a multiple of rows(), given the wires' values for the batch that holds them.
    void write(std::uint64_t first, const MeteredVector<Batch>& values) {
        const auto trial = static_cast<std::size_t>(first % Batch::count);
        const std::size_t inputs = netlist_.inputs.size();
        const std::size_t changed = first == 0 ? inputs : std::countr_zero(first) + 1;
        for (std::size_t digit = first == 0 ? 0 : std::countr_zero(rows_); digit < changed; ++digit) {
            const std::size_t input = inputs - 1 - digit;
            paint_bits(input, values[netlist_.inputs[input].wire], trial);
        }
        std::size_t column = inputs;
        for (const OutputPort& output : netlist_.outputs) {
            if (output.character) {
                paint_characters(column++, netlist_.bits(output), values, trial);
            } else {
                paint_bits(column++, values[netlist_.bits(output).front()], trial);
            }
        }
        deliver();
    }

private:
    std::size_t character_width() const { return csv_ ? csv_character_width : aligned_character_width; }

    std::string_view separator_before(std::size_t column) const {
        if (column == 0) return "";
        if (csv_) return ",";
        return column == netlist_.inputs.size() ? " | " : " ";
    }

    void add_column(const std::string& name) {
        const std::size_t column = ends_.size();
        const std::size_t inputs = netlist_.inputs.size();
        const bool character = column >= inputs && netlist_.outputs[column - inputs].character;
        has_filler_ |= csv_ && character;
        std::size_t width = character ? character_width() : 1;

        const std::string_view separator = separator_before(column);
        runtime_.output.write(separator);
        if (csv_) {
            runtime_.output.write(csv_field(name));
        } else {
            const std::size_t name_width = display_width(name);
            width = std::max(width, name_width);
            runtime_.output.repeat(' ', width - name_width);
            runtime_.output.write(name);
        }
        text_.insert(text_.end(), separator.begin(), separator.end());
        text_.resize(text_.size() + width, ' ');
        ends_.push_back(text_.size());
    }

    // As many copies of the first row as suit the table, the batch and the processor's cache.
    void add_rows() {
        constexpr std::size_t most_bytes = 1 << 17;
        row_bytes_ = text_.size();
        const std::size_t most_rows = std::size_t{1} << std::min(netlist_.inputs.size(), Batch::index_bits);
        for (; rows_ < most_rows && 2 * text_.size() <= most_bytes; rows_ *= 2) {
            text_.resize(2 * text_.size());
            std::copy_n(text_.data(), rows_ * row_bytes_, &text_[rows_ * row_bytes_]);
        }
    }

    void paint_bits(std::size_t column, const Batch& bits, std::size_t trial) {
        // Copies, since a store of a char could change any member for all that the compiler knows.
        char* const cells = &text_[ends_[column] - 1];
        const std::size_t stride = row_bytes_;
        const std::size_t run = std::min<std::size_t>(rows_, 64);
        for (std::size_t row = 0; row < rows_;) {
            std::uint64_t word = bits.words[(trial + row) / 64] >> (trial + row) % 64;
#pragma GCC unroll 8
            for (const std::size_t end = row + run; row < end; ++row, word /= 2) {
                cells[row * stride] = static_cast<char>('0' + word % 2);
            }
        }
        runtime_.meter.spend(rows_);
    }

    void paint_characters(std::size_t column, std::span<const Wire> wires, const MeteredVector<Batch>& values,
                          std::size_t trial) {
        for (std::size_t row = 0; row < rows_; ++row) {
            const std::string& cell =
                characters_[value_of(wires, [&](Wire wire) { return values[wire][trial + row]; })];
            std::copy(cell.begin(), cell.end(), &text_[row * row_bytes_ + ends_[column] - cell.size()]);
        }
        runtime_.meter.spend(rows_ * character_bits);
    }

    void deliver() {
        if (!has_filler_) return runtime_.output.write({text_.data(), text_.size()});
        for (const char c : text_) {
            if (c != filler) runtime_.output.put(c);
        }
    }

    const Netlist& netlist_;
    bool csv_;
    Runtime& runtime_;
    MeteredVector<char> text_{runtime_.meter};
    MeteredVector<std::size_t> ends_{runtime_.meter};  // where each column's cell ends in a row
    std::size_t row_bytes_ = 0;
    std::size_t rows_ = 1;  // a power of two
    bool has_filler_ = false;
    std::array<std::string, 1U << character_bits> characters_;
};

void evaluate_rows(const Netlist& netlist, std::uint64_t first, MeteredVector<Batch>& values, Meter& meter) {
    values.assign({Batch::all(false), Batch::all(true)});
    for (const Gate& gate : std::span(netlist.gates).subspan(constant_wires)) {
        values.push_back(gate.is_logic() ? apply(gate.kind, values[gate.left], values[gate.right])
                                         : Batch::counting(first, netlist.inputs.size() - 1 - gate.left));
        meter.spend(4);
    }
}

}  // namespace

void write_table(const Netlist& netlist, TableFormat format, Runtime& runtime) {
    if (netlist.inputs.empty() && netlist.outputs.empty()) return;
    MeteredVector<Batch> values(runtime.meter);
    values.reserve(netlist.gates.size());
    Sheet sheet(netlist, format, runtime);
    // Nobody will see row 2^63, so counting no further is no loss.
    const std::uint64_t rows = std::uint64_t{1} << std::min<std::size_t>(netlist.inputs.size(), 63);
    for (std::uint64_t row = 0; row < rows; row += sheet.rows()) {
        if (row % Batch::count == 0) evaluate_rows(netlist, row, values, runtime.meter);
        sheet.write(row, values);
    }
}

}  // namespace bitloom::booleanfu
