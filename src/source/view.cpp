#include "source/view.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "source/text.hpp"

namespace bitloom {
namespace {

constexpr std::size_t screen_columns = 80;
constexpr std::string_view current_style = "1;32";
constexpr std::string_view faint_style = "2";

std::size_t width_of(std::string_view text) { return display_width(printable(text)); }

std::string margin(std::size_t line) { return fmt::format("{:>4} | ", line); }

std::string right_aligned(std::string_view text, std::size_t width) {
    return std::string(width - std::min(width, width_of(text)), ' ') + std::string(text);
}

std::string left_aligned(std::string_view text, std::size_t width) {
    return std::string(text) + std::string(width - std::min(width, width_of(text)), ' ');
}

Panel narrowed(const Panel& panel, std::size_t most) {
    const auto current = std::find_if(panel.items.begin(), panel.items.end(), [](const Item& i) { return i.current; });
    const std::size_t centre = current == panel.items.end() ? 0 : current - panel.items.begin();
    Panel part = panel_round({panel.title, panel.shape}, panel.items.size(), centre, most,
                             [&](std::size_t i) { return panel.items[i]; });
    part.hidden_before += panel.hidden_before;
    part.hidden_after += panel.hidden_after;
    return part;
}

std::string panel_aside(const Panel& panel) {
    if (panel.items.empty()) return " (none)";
    const std::string before = with_commas(panel.hidden_before) + " more before";
    const std::string after = with_commas(panel.hidden_after) + " more after";
    if (panel.hidden_before > 0 && panel.hidden_after > 0) return fmt::format(" ({}, {})", before, after);
    if (panel.hidden_before > 0) return fmt::format(" ({})", before);
    return panel.hidden_after > 0 ? fmt::format(" ({})", after) : "";
}

}  // namespace

std::string marked_value(const Item& item) {
    std::string text;
    std::string_view rest = item.value;
    for (std::size_t index = 0; const auto character = first_character(rest); ++index) {
        const std::string_view bytes = rest.substr(0, character->bytes);
        text += index == item.mark ? fmt::format("[{}]", bytes) : std::string(bytes);
        rest.remove_prefix(bytes.size());
    }
    return text;
}

std::string fitted(std::string_view text, std::size_t columns) {
    std::string safe = printable(text);
    if (display_width(safe) <= columns) return safe;
    std::size_t end = 0;
    for (std::size_t used = 0;;) {
        const std::size_t bytes = first_character(std::string_view(safe).substr(end))->bytes;
        used += display_width(safe.substr(end, bytes));
        if (used >= columns) return safe.substr(0, end) + "…";
        end += bytes;
    }
}

std::string View::painted(std::string_view style, std::string_view text) const {
    return colour_ && !style.empty() ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
}

std::string View::line(std::string_view text, std::string_view style) const {
    return painted(style, fitted(text.substr(0, text.find_last_not_of(' ') + 1))) + "\n";
}

std::string View::place(Span span) const {
    const Position position = source_.position(span.offset);
    return fmt::format("{}:{}", position.line, position.column);
}

std::string View::source_line(Span span) const {
    const std::string number = margin(source_.position(span.offset).line);
    const Excerpt excerpt = source_.excerpt(span, screen_columns - number.size());
    return fmt::format("{}{}\n{}{}\n", painted(faint_style, number), excerpt.text,
                       painted(faint_style, right_aligned("| ", number.size())),
                       painted(current_style, excerpt.marker));
}

std::string View::listing(std::size_t first, std::size_t last, std::optional<Span> marked) const {
    std::string text;
    std::size_t start = source_.offset({first, 1}).value_or(source_.size());
    for (std::size_t number = first; number <= last && start < source_.size(); ++number) {
        const std::size_t end = std::min<std::size_t>(source_.text().find('\n', start), source_.size());
        if (marked && marked->offset >= start && marked->offset < end) {
            text += source_line(*marked);
        } else {
            const std::string left = margin(number);
            text += painted(faint_style, left) +
                    fitted(source_.text().substr(start, end - start), screen_columns - left.size()) + "\n";
        }
        start = end + 1;
    }
    return text;
}

std::string View::state(const StateView& panels, std::size_t rows) const {
    std::string text;
    for (const Panel& whole : panels) {
        const bool side_by_side = whole.shape == Panel::Shape::tape;
        const Panel panel = side_by_side ? whole : narrowed(whole, rows);
        const std::string aside = panel_aside(panel);
        text += painted("1", fitted(panel.title, screen_columns - aside.size())) + painted(faint_style, aside) + "\n";
        text += side_by_side ? item_columns(panel) : item_rows(panel);
    }
    return text;
}

std::string View::item_rows(const Panel& panel) const {
    std::size_t label_width = 0;
    std::size_t value_width = 0;
    for (const Item& item : panel.items) {
        label_width = std::max(label_width, width_of(item.label));
        value_width = std::max(value_width, width_of(marked_value(item)));
    }
    const auto align = panel.shape == Panel::Shape::bits ? right_aligned : left_aligned;
    std::string text;
    for (const Item& item : panel.items) {
        text += line(fmt::format("{} {}  {}  {}", item.current ? '>' : ' ', align(item.label, label_width),
                                 align(marked_value(item), value_width), item.note),
                     item.current ? current_style : (item.shaded ? faint_style : ""));
    }
    return text;
}

// Labels, values and notes make three lines, and three more whenever the screen is full.
std::string View::item_columns(const Panel& panel) const {
    std::size_t width = 0;
    for (const Item& item : panel.items) {
        width = std::max({width, width_of(item.label), width_of(item.value), width_of(item.note)});
    }
    width = std::min(width, screen_columns / 2);
    const std::size_t across = (screen_columns - 1) / (width + 2);
    std::string text;
    for (std::size_t first = 0; first < panel.items.size(); first += across) {
        for (const auto part : {&Item::label, &Item::value, &Item::note}) {
            std::string row = " ";
            for (std::size_t i = first; i < std::min(first + across, panel.items.size()); ++i) {
                const Item& item = panel.items[i];
                const bool selected = item.current && part == &Item::value;
                const std::string shown = fitted(item.*part, width);
                const std::string cell = right_aligned(selected ? "[" + shown + "]" : shown + " ", width + 2);
                row += painted(selected ? current_style : "", cell);
            }
            row.erase(row.find_last_not_of(' ') + 1);
            if (!row.empty()) text += painted(part == &Item::label ? faint_style : "", row) + "\n";
        }
    }
    return text;
}

}  // namespace bitloom
