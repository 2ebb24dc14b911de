// Writes the text of C.

#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "languages/bologna/optimiser/tuning.hpp"
#include "runtime/memory.hpp"

namespace bitloom::bologna::c {

// A string literal of just these bytes, whatever they are.
std::string literal(std::string_view bytes);

// "p", "p + 3" or "p - 3".
std::string shifted(std::string_view base, std::int64_t by);

// The items with commas between them, on lines of their own.
std::string initialiser(const std::vector<std::string>& items);

// Settles each `#if NAME` and `#if !NAME` whose name is one of the features, and keeps all other conditions.
using Features = std::map<std::string_view, bool>;
std::string specialised(std::string_view text, const Features& features);

// Statements that work on the pointer `p`, and the functions that some of them have become.
class Statements {
public:
    Statements(const Tuning& tuning, Meter& meter) : tuning_(tuning), lease_(meter) {}

    template <typename... Values>
    void line(fmt::format_string<Values...> format, Values&&... values) {
        add(fmt::format(format, std::forward<Values>(values)...));
    }
    // `head` is such as "if (p[0])", or empty for a plain block.
    void open(const std::string& head);
    void close();

    std::size_t size() const { return lines_.size(); }
    // Inserts a line before those from `start` on, which are whole statements.
    void insert(std::size_t start, std::string text);
    // Puts those in a block, which ends the scope of what they declare.
    void enclose(std::size_t start);
    // Makes them a function and calls it, if they are too long or too deep for a C compiler's comfort.
    bool outline_if_large(std::size_t start);

    // The functions, of which the last is `cell *run(cell *p)`.
    std::string finish();

private:
    struct Line {
        std::size_t depth;
        std::string text;
    };

    void add(std::string text);
    void outline(std::size_t start, const std::string& name);

    const Tuning& tuning_;
    Lease lease_;
    std::vector<Line> lines_;
    std::size_t depth_ = 0;
    std::string functions_;
    int parts_ = 0;
};

}  // namespace bitloom::bologna::c
