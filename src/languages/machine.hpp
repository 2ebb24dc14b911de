// A language's plain machine takes one command at a time. It is the language's definition, the `step` engine, the
// debugger's engine, and the oracle that every fast path is tested against.

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "source/source.hpp"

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

class Machine {
public:
    virtual ~Machine() = default;

    // The command that step() will run, with its operand; nothing once the program has ended.
    virtual std::optional<Span> next() const = 0;
    // Runs one command, and passes the comments and skipped stretches after it. If it throws, the machine is as before.
    virtual void step() = 0;
    // A copy on the same Runtime. All that a machine allocates is held on that runtime's meter, a copy's share too.
    virtual std::unique_ptr<Machine> clone() const = 0;

    // How many calls, loops or scopes are open, in constant time: `next` and `finish` run until it has come back down.
    virtual std::size_t depth() const = 0;
    // The commands that opened the innermost of them, innermost first.
    virtual std::vector<Span> backtrace(std::size_t most) const = 0;
    // Where each call has cells of its own: which of the open calls is running. A watch stays with its frame.
    virtual std::size_t frame() const { return 0; }

    // At most `most` items a panel, chosen round the current one.
    virtual StateView describe(std::size_t most) const = 0;
    // The value of the cell, or whatever else, that a user calls `name`: text that changes whenever the value does.
    // Throws wrong usage, saying which names there are, if `name` can never be one.
    virtual std::string inspect(std::string_view name) const = 0;
};

}  // namespace bitloom
