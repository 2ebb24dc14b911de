// What a language knows about a program's text without running it, as data. Editors, the page and the profiler all
// draw from this.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "source/diagnostics.hpp"

namespace bitloom {

struct Section {
    enum class Kind {
        label,  // from one label to the next
        loop,
        scope,
        condition,  // only this kind may cross the others
    };

    Kind kind;
    Span span;
    std::string name;  // "label 2 (carry)", "for loop"
};

// Both lists are in the order of their starts.
struct Outline {
    std::vector<Span> commands{};  // each is one step of the machine
    std::vector<Section> sections{};
};

// Text to show inside a line, which is no part of the program.
struct InlayHint {
    std::uint32_t offset;  // it stands before this
    std::string text;
};

// A label or a name that a program defines.
struct Symbol {
    std::string name;       // empty if it has only a number
    bool is_value = false;  // rather than a place in the code
};

// A definition or a use of a symbol.
struct Mention {
    Span span;
    Span name;  // the part that spells the name, which is empty if none does
    std::uint32_t symbol;
    bool defines;
};

// How a language writes its symbols' names.
struct Naming {
    bool (*allows)(std::string_view name) = nullptr;
    std::string_view rule{};  // the same in words
    // What surrounds a name that is added to a definition without one.
    std::string_view before{};
    std::string_view after{};
};

// Hints and mentions are in source order.
struct Annotations {
    std::vector<InlayHint> hints{};
    std::vector<Symbol> symbols{};
    std::vector<Mention> mentions{};
    Naming naming{};
    std::vector<Fix> actions{};  // changes to the whole program that are on offer
};

// Gives each line that has a command one hint at its end, which tells of the state after the last of them.
class LineHints {
public:
    // `word` is the text for a value.
    LineHints(const Source& source, std::string (*word)(std::int64_t)) : text_(source.text()), word_(word) {}

    // The commands must come in source order. A line gets no hint if its last value is unknown.
    void after(Span command, std::optional<std::int64_t> value);
    std::vector<InlayHint> finish();

private:
    void end_line();

    std::string_view text_;
    std::string (*word_)(std::int64_t);
    std::uint32_t line_end_ = 0;
    std::optional<std::int64_t> value_;
    std::vector<InlayHint> hints_;
};

}  // namespace bitloom
