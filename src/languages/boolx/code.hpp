// A BoolX program as a list of commands.
//
// BoolX matches conditions as it runs, not by a grammar. But between two jumps it only moves forward, so the conditions
// that are open are always the innermost few of those that the text has opened. The parser can therefore pair them up,
// and all that remains for run time is a count of how many are open.

#pragma once

#include <cstdint>
#include <vector>

#include "languages/language.hpp"

namespace bitloom::boolx {

enum class Op : char {
    next_cell = '>',
    previous_cell = '<',
    first_cell = '|',
    next_bit = '+',
    previous_bit = '-',
    first_bit = '=',
    set_zero = '_',
    set_one = '^',
    truncate = '*',
    clear = '%',
    print = ']',
    read = '[',
    enqueue = '#',
    dequeue = '&',
    if_one = '?',
    if_null = '"',
    otherwise = '!',
    end_if = ';',
    label = ':',
    next_label = '/',
    previous_label = '\\',
    first_label = '$',
    jump = '\'',
    call = '@',
    leave = '~',
    second_else = 1,  // a `!` whose condition already has one
    end_of_file = 0,  // follows the last command, and returns like `~`
};

struct Command {
    std::uint32_t offset;
    // For `?`, `"` and `!`: where a skip from here stops. That is the condition's next `!` or `;`, a second `!` on the
    // way there, or the end of the file. For the rest: the first command after it that is not the same.
    std::uint32_t stop;
    Op op;
};

// Where a function is: its next command, and how many conditions it has open.
struct Place {
    std::uint32_t command = 0;
    std::uint32_t open = 0;

    Place following() const { return {command + 1, open}; }
    bool operator==(const Place&) const = default;
};

struct Code {
    std::vector<Command> commands;
    std::vector<std::uint32_t> labels;  // the index of each `:`
    std::vector<std::uint32_t> stray_braces;
    const Source* source = nullptr;

    Span span(std::uint32_t command) const { return {commands[command].offset, 1}; }
    // How often a command that is no condition stands in a row, from this one on.
    std::uint32_t repeats(std::uint32_t command) const { return commands[command].stop - command; }

    // Where the `?` or `"` at `place` leads.
    static Place when_true(Place place) { return {place.command + 1, place.open + 1}; }
    Place when_false(Place place) const { return after_skip(when_true(place), commands[place.command].stop); }
    // Where the `!` at `place` leads, if a condition is open.
    Place after_else(Place place) const { return after_skip(place, commands[place.command].stop); }

private:
    Place after_skip(Place from, std::uint32_t stop) const;
};

Code parse(const Source& source, Warnings& warnings, Meter& meter);
std::vector<Token> tokens(const Source& source);

// What is wrong when this command faults, with `open` conditions.
Problem problem_at(const Code& code, Place place);
[[noreturn]] void fault_at(const Code& code, Place place);

}  // namespace bitloom::boolx
