// A Bologna program as a list of commands. brainfuck is the dialect that has only eight of them, and no operands.

#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "languages/language.hpp"

namespace bitloom::bologna {

enum class Dialect { bologna, brainfuck };

constexpr std::int32_t memory_cells = 30'000;  // in Bologna, and on a brainfuck tape with an edge but no size
constexpr std::int64_t most_cells = std::int64_t{1} << 40;  // more than any memory holds

// What a move does at either end of the tape.
enum class Edge {
    none,   // there are no ends
    stop,   // it stays on the last cell, as in Bologna
    fault,  // even if the next command would come back
    wrap,   // it comes round to the other end
};

// What the dialect and the options decide.
struct Rules {
    Dialect dialect = Dialect::brainfuck;
    unsigned cell_bytes = 1;
    bool signed_cells = false;
    bool reads_numbers = false;
    std::optional<std::int32_t> at_end_of_input{};  // nothing leaves the cell unchanged
    Edge edge = Edge::none;
    std::int64_t tape_size = 0;  // the cells are 0 to one less than this, if there is an edge
    bool overflow_faults = false;
    bool hash = false;  // `#` shows the cells
    bool bang = false;  // `!` parts the program from its input

    bool bounded() const { return dialect == Dialect::bologna; }
    bool has_cell(std::int64_t index) const { return edge == Edge::none || (index >= 0 && index < tape_size); }
    std::uint64_t cell_mask() const { return UINT64_MAX >> (64 - 8 * cell_bytes); }
    // A cell's bits as an operand.
    std::int64_t number(std::uint64_t cell) const {
        return signed_cells ? std::int64_t{static_cast<std::int8_t>(cell)} : static_cast<std::int64_t>(cell);
    }
};

// Throws wrong usage for a tape size that cannot be had.
Rules rules_for(Dialect dialect, const OptionValues& options);

enum class Op : std::uint8_t {
    add,         // +x
    subtract,    // -x
    multiply,    // *x
    divide,      // /x
    zero,        // _
    right,       // >x
    left,        // <x
    seek,        // :x
    print,       // .x
    print_cell,  // #x.
    read,        // ,
    exit,        // ~
    show_cells,  // brainfuck's #
    open_while,  // [
    close_while,
    open_for,  // {
    close_for,
    open_query,  // ?(x<y){
    close_query,
};

constexpr bool opens(Op op) { return op == Op::open_while || op == Op::open_for || op == Op::open_query; }
constexpr bool closes(Op op) { return op == Op::close_while || op == Op::close_for || op == Op::close_query; }
constexpr bool is_bracket(Op op) { return op >= Op::open_while; }

struct Operand {
    enum class Kind : std::uint8_t {
        repeats,       // none is written, but the command stands `value` times in a row
        literal,       // digits
        current_cell,  // #
        cell,          // # and digits
    };

    std::int32_t value = 1;
    Kind kind = Kind::repeats;

    bool constant() const { return kind == Kind::repeats || kind == Kind::literal; }
};

struct Command {
    std::uint32_t offset;
    std::int32_t value;  // the operand's; for a bracket, the index of its Block
    Operand::Kind kind;
    Op op;

    Operand operand() const { return {value, kind}; }
    bool adds_constant() const { return (op == Op::add || op == Op::subtract) && operand().constant(); }
    bool moves_by_constant() const { return (op == Op::left || op == Op::right) && operand().constant(); }
    // What a `+ - > <` with a constant operand adds to its cell or to the pointer.
    std::int64_t signed_value() const { return op == Op::subtract || op == Op::left ? -std::int64_t{value} : value; }
};

// A while loop, a for loop or a query.
struct Block {
    static constexpr std::uint32_t none = UINT32_MAX;

    std::uint32_t open;  // the commands that it starts and ends with
    std::uint32_t close = 0;
    std::uint32_t parent = none;
    std::uint32_t depth = 0;  // how many blocks lie round it
    Operand left{};           // a for loop's count, or a query's left side
    Operand right{};
    char relation = 0;  // a query's `<`, `>`, `=` or `!`
};

constexpr bool holds(std::int64_t left, char relation, std::int64_t right) {
    if (relation == '<') return left < right;
    if (relation == '>') return left > right;
    return (left == right) == (relation == '=');
}

struct Code {
    const Source* source;
    Rules rules;
    std::vector<Command> commands{};
    std::vector<Block> blocks{};
    std::uint32_t deepest = 0;    // the most blocks that are open at once
    std::string_view appendix{};  // the `!` that ends the program, and the input after it

    std::uint32_t size() const { return static_cast<std::uint32_t>(commands.size()); }
    const Block& block(const Command& bracket) const { return blocks[static_cast<std::size_t>(bracket.value)]; }
    // The command's text, with its operand or its repeats.
    Span span(std::uint32_t command) const;
};

Code parse(const Source& source, const Rules& rules, Warnings& warnings, Meter& meter);

}  // namespace bitloom::bologna
