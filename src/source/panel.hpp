// A picture of a machine's state, as data.

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace bitloom {

// One thing in a picture of the state: a cell, a label, a value on a stack.
struct Item {
    std::string label;                  // what it is: "3", "carry"
    std::string value;                  // "0110", "-5"; the machine shortens long ones with "…"
    std::string note{};                 // the value said another way: "6", "'A'"
    std::optional<std::size_t> mark{};  // which character of `value` a cursor selects
    bool current = false;               // the pointer is here
    bool shaded = false;                // it can no longer change
};

struct Panel {
    enum class Shape {
        bits,  // an item a row; values are bits, with "·" for a selected null
        tape,  // items side by side, labels above and notes below
        list,  // an item a row; values are text
    };

    std::string title;
    Shape shape = Shape::list;
    std::vector<Item> items{};
    std::uint64_t hidden_before = 0;  // how many more items there are on either side
    std::uint64_t hidden_after = 0;
};

// Fills a panel with at most `most` of `count` items, round the one at `centre`.
Panel panel_round(Panel panel, std::size_t count, std::size_t centre, std::size_t most, const auto& item_at) {
    const std::size_t shown = std::min(count, most);
    const std::size_t first = std::min(centre - std::min(centre, shown / 2), count - shown);
    for (std::size_t i = first; i < first + shown; ++i) panel.items.push_back(item_at(i));
    panel.hidden_before = first;
    panel.hidden_after = count - first - shown;
    return panel;
}

// A machine describes its state, and terminal and page both draw from that.
using StateView = std::vector<Panel>;

}  // namespace bitloom
