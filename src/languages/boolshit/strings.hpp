// How a tape is read: as a row of strings, each a `1` and a bit for every bit that it holds, and then a `0`. The inputs
// ask for them in order: the empty input for string 0, then 0, 1, 00, 10, 01, 11, 000 and so on.

#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>

#include "languages/boolshit/proof.hpp"
#include "runtime/runtime.hpp"

namespace bitloom::boolshit {

// The cells of one string, its closing `0` included.
struct Stretch {
    std::uint64_t start = 0;
    std::uint64_t end = 0;

    std::uint64_t bits() const { return (end - start) / 2; }
    std::uint64_t cell_of_bit(std::uint64_t index) const { return start + 2 * index + 1; }
};

// The string that starts at cell `start`, if it closes before cell `limit`.
template <typename Cells>
std::optional<Stretch> string_at(const Cells& cells, std::uint64_t start, std::uint64_t limit) {
    for (std::uint64_t cell = start; cell < limit; cell += 2) {
        if (!cells[cell]) return Stretch{start, cell + 1};
    }
    return std::nullopt;
}

// The same, for a search that has to end on time.
template <typename Cells>
std::optional<Stretch> string_at(const Cells& cells, std::uint64_t start, std::uint64_t limit, Meter& meter) {
    constexpr std::uint64_t part = 1 << 16;
    for (std::uint64_t cell = start; cell < limit; cell += part) {
        const std::optional<Stretch> rest = string_at(cells, cell, std::min(limit, cell + part));
        meter.spend(rest ? rest->end - cell : part);
        if (rest) return Stretch{start, rest->end};
    }
    return std::nullopt;
}

// A string's bits for a person to read: "(empty)", or at most `most` characters.
template <typename Cells>
std::string string_text(const Cells& cells, Stretch string, std::size_t most) {
    if (string.bits() == 0) return "(empty)";
    const std::uint64_t shown = string.bits() > most ? most - 1 : string.bits();
    std::string text;
    for (std::uint64_t index = 0; index < shown; ++index) text += cells[string.cell_of_bit(index)] ? '1' : '0';
    return shown < string.bits() ? text + "…" : text;
}

// Reads the whole input, which is at fault unless it is bits and white space.
Bits read_input(Runtime& runtime);
// The number of the string that an input asks for, or UINT64_MAX if it is larger.
std::uint64_t string_number(const Bits& input);
// The input that asks for a string.
Bits input_for(std::uint64_t number, Meter& meter);
// That input for a person to read.
std::string input_text(std::uint64_t number);

// The string that starts at cell `start`, if it is known to be complete and settled.
std::optional<Stretch> settled_string(const Fate& fate, std::uint64_t start, Meter& meter);

// What a fate means for one input.
struct Reading {
    enum class Kind { undecided, answer, never };

    Kind kind;
    // Where the answer stands, or an equal string does. With no answer: the start of the first incomplete string.
    Stretch string;
    std::uint64_t number;  // of the string that stands there
};

Reading read_fate(const Fate& fate, const Bits& input, Meter& meter);

}  // namespace bitloom::boolshit
