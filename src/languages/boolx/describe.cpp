// How the plain machine shows its state, and lets a debugger change it.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "languages/boolx/machine.hpp"
#include "source/text.hpp"

namespace bitloom::boolx {
namespace {

// High bit first. A long value shows the bits round the cursor.
Item bits_item(std::string label, const Bits& bits, std::optional<std::uint64_t> cursor) {
    constexpr std::uint64_t most_bits = 36;
    const bool on_null = cursor == bits.length();
    const std::uint64_t centre = cursor.value_or(0);
    const std::uint64_t high = std::min(bits.length(), std::max(centre + most_bits / 2, most_bits));
    const std::uint64_t low = high - std::min(high, most_bits);

    Item item{.label = std::move(label), .value = on_null ? "·" : ""};
    if (high < bits.length()) item.value = "…";
    if (cursor) item.mark = on_null ? 0 : count_characters(item.value) + (high - 1 - *cursor);
    item.value += bits.binary(low, high) + (low > 0 ? "…" : "");
    item.note = bits.length() == 0 ? "null" : bits.decimal();
    if (bits.length() <= 8 && bits.low_byte() >= ' ' && bits.low_byte() < 0x7F) {
        item.note += fmt::format(" '{}'", static_cast<char>(bits.low_byte()));
    }
    return item;
}

std::uint64_t cell_named(std::string_view name) {
    if (const auto index = parse_number(name)) return *index;
    misuse(fmt::format("there is no cell `{}`", name), "the running function's cells count from 0");
}

// A number gets the fewest bits that hold it, as input does. Only `0b` keeps leading zeros.
Bits parse_bits(std::string_view value, Meter& meter) {
    Bits bits(meter);
    if (const auto number = parse_number_or_character(value)) {
        for (std::uint64_t rest = *number; rest > 0 || bits.length() == 0; rest /= 2)
            bits.set(bits.length(), rest % 2 == 1);
    } else if (value.starts_with("0b") && value.size() > 2 &&
               value.find_first_not_of("01", 2) == std::string_view::npos) {
        for (std::size_t at = value.size(); at-- > 2;) bits.set(bits.length(), value[at] == '1');
    } else if (value != "null") {
        misuse(fmt::format("a cell cannot hold `{}`", value),
               "give a number below 2^64, bits such as 0b0110, a character such as 'A', or null");
    }
    return bits;
}

}  // namespace

std::vector<Span> PlainMachine::backtrace(std::size_t most) const {
    std::vector<Span> spans;
    for (auto call = calls_.rbegin(); call != calls_.rend() && spans.size() < most; ++call) {
        spans.push_back(code_.span(call->place.command));
    }
    return spans;
}

StateView PlainMachine::describe(std::size_t most) const {
    return {describe_cells(most), describe_queue(most), describe_labels(most), describe_calls(most)};
}

Panel PlainMachine::describe_cells(std::size_t most) const {
    const std::size_t current = frame_.current - frame_.first;
    return panel_round({"Cells", Panel::Shape::bits}, cells_.size() - frame_.first, current, most, [&](std::size_t i) {
        const Cell& cell = cells_[frame_.first + i];
        Item item = bits_item(std::to_string(i), cell.bits, cell.cursor);
        item.current = i == current;
        return item;
    });
}

Panel PlainMachine::describe_queue(std::size_t most) const {
    return panel_round({"Queue", Panel::Shape::bits}, queue_.size(), 0, most,
                       [&](std::size_t i) { return bits_item(std::to_string(i), queue_[i], std::nullopt); });
}

Panel PlainMachine::describe_labels(std::size_t most) const {
    return panel_round({"Labels", Panel::Shape::tape}, code_.labels.size(), label_cursor_, most, [&](std::size_t i) {
        return Item{.label = std::to_string(i), .value = where(code_.labels[i]), .current = i == label_cursor_};
    });
}

Panel PlainMachine::describe_calls(std::size_t most) const {
    return panel_round({"Calls", Panel::Shape::list}, calls_.size(), 0, most, [&](std::size_t i) {
        const std::size_t depth = calls_.size() - i;
        return Item{.label = std::to_string(depth), .value = "from " + where(calls_[depth - 1].place.command)};
    });
}

std::string PlainMachine::where(std::uint32_t command) const {
    const Position position = source_.position(code_.commands[command].offset);
    return fmt::format("{}:{}", position.line, position.column);
}

std::string PlainMachine::inspect(std::string_view name) const {
    constexpr std::uint64_t most_bits = 64;
    const std::uint64_t index = cell_named(name);
    if (index >= cells_.size() - frame_.first) return "null";
    const Bits& bits = cells_[frame_.first + index].bits;
    if (bits.length() == 0) return "null";
    if (bits.length() <= most_bits) return fmt::format("{} ({})", bits.binary(0, bits.length()), bits.decimal());
    return fmt::format("…{} ({}, checksum {:016x})", bits.binary(0, 16), counted(bits.length(), "bit"),
                       bits.fingerprint());
}

// The bit cursor stays where it is, if the new value reaches that far.
void PlainMachine::assign(std::string_view name, std::string_view value) {
    const std::uint64_t index = cell_named(name);
    Bits bits = parse_bits(value, runtime_.meter);
    const std::size_t before = cells_.size();
    try {
        while (cells_.size() - frame_.first <= index) cells_.push_back({Bits(runtime_.meter)});
    } catch (...) {
        while (cells_.size() > before) cells_.pop_back();
        throw;
    }
    Cell& cell = cells_[frame_.first + index];
    cell.cursor = std::min(cell.cursor, bits.length());
    cell.bits = std::move(bits);
}

}  // namespace bitloom::boolx
