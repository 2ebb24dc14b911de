#include "languages/boolshit/view.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "languages/boolshit/strings.hpp"

namespace bitloom::boolshit {
namespace {

constexpr std::size_t longest_value = 40;

// A string that is still open at the scene's edge is cut off two cells later.
Stretch visible_string(const Scene& scene, std::uint64_t start) {
    const std::uint64_t edge = scene.size + 2;
    return string_at(scene, start, edge).value_or(Stretch{start, edge});
}

Item string_item(const Scene& scene, std::uint64_t number, Stretch string) {
    const bool closed = string.bits() * 2 < string.end - string.start && !scene[string.end - 1];
    std::string cells = fmt::format("cells {}-{}", string.start, closed ? std::to_string(string.end - 1) : "");
    if (string.bits() == 0) cells = fmt::format("cell {}", string.start);
    std::string value = string_text(scene, string, longest_value);
    if (!closed && string.bits() <= longest_value) value += "…";
    return {.label = input_text(number),
            .value = value,
            .note = fmt::format("#{}, {}", number, cells),
            .current = string.start <= scene.focus && scene.focus < string.end,
            .shaded = closed && string.end <= scene.settled};
}

Panel cells_panel(const Scene& scene, std::size_t most) {
    Panel panel{"Tape", Panel::Shape::tape};
    const std::uint64_t count = std::min<std::uint64_t>(most, scene.size);
    panel.hidden_before = std::min(scene.focus - std::min(scene.focus, count / 2), scene.size - count);
    panel.hidden_after = scene.size - panel.hidden_before - count;
    std::uint64_t number = 0;
    Stretch string = visible_string(scene, 0);
    for (std::uint64_t cell = panel.hidden_before; cell < panel.hidden_before + count; ++cell) {
        for (; string.end <= cell; ++number) string = visible_string(scene, string.end);
        panel.items.push_back({.label = std::to_string(cell),
                               .value = scene[cell] ? "1" : "0",
                               .note = cell == string.start ? fmt::format("#{}", number) : "",
                               .current = cell == scene.focus,
                               .shaded = cell < scene.settled});
    }
    return panel;
}

Panel strings_panel(const Scene& scene, std::size_t most) {
    Panel panel{"Strings, by input", Panel::Shape::list};
    std::deque<Stretch> shown;
    for (Stretch string; string.end < scene.size;) {
        string = visible_string(scene, string.end);
        if (shown.size() < most) {
            shown.push_back(string);
        } else if (most > 0 && shown[most / 2].end <= scene.focus) {
            shown.pop_front();
            shown.push_back(string);
            ++panel.hidden_before;
        } else {
            ++panel.hidden_after;
        }
    }
    for (const Stretch string : shown) {
        panel.items.push_back(string_item(scene, panel.hidden_before + panel.items.size(), string));
    }
    return panel;
}

}  // namespace

StateView view(const Scene& scene, std::size_t most) { return {cells_panel(scene, most), strings_panel(scene, most)}; }

}  // namespace bitloom::boolshit
