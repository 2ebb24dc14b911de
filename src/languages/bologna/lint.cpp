#include "languages/bologna/lint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "languages/bologna/lexer.hpp"
#include "languages/bologna/machine.hpp"
#include "source/punctuation.hpp"
#include "source/text.hpp"

namespace bitloom::bologna {
namespace {

void check_separated_number(const Code& code, std::uint32_t index, Warnings& warnings) {
    const Command& command = code.commands[index];
    const std::string_view text = code.source->text();
    const std::uint32_t end = code.span(index).end();
    const bool wants_digits =
        command.kind == Operand::Kind::repeats ? can_repeat(text[command.offset]) : text[end - 1] == '#';
    const std::size_t first = text.find_first_not_of(" \t", end);
    if (!wants_digits || first == std::string_view::npos || !is_digit(text[first])) return;
    const std::size_t last = std::min(text.find_first_not_of("0123456789", first), text.size());
    warnings.add(Span{static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(last - first)},
                 fmt::format("this number is separated from its `{}`, so it is ignored", text[end - 1]),
                 "an operand must touch its command",
                 Fix{"Remove the space", {{{end, static_cast<std::uint32_t>(first - end)}, ""}}});
}

// Where a program that reads has `!` and then text straight after a command outside every loop, that text is likely
// to be its input. Returns the offset of the `!`.
std::optional<std::uint32_t> find_bang(const Code& code, Meter& meter) {
    constexpr std::string_view white_space = " \t\n";
    if (code.rules.dialect != Dialect::brainfuck || code.rules.bang) return std::nullopt;
    const std::string_view text = code.source->text();
    std::size_t depth = 0;
    bool reads = false;
    for (std::uint32_t i = 0; i < code.size(); ++i) {
        meter.spend();
        const Op op = code.commands[i].op;
        reads = reads || op == Op::read;
        if (opens(op)) ++depth;
        if (closes(op)) --depth;
        if (depth > 0) continue;
        const std::uint32_t end = code.span(i).end();
        const std::uint32_t next = i + 1 < code.size() ? code.commands[i + 1].offset : code.source->size();
        const std::string_view gap = text.substr(end, next - end);
        const std::size_t bang = gap.find('!');
        if (bang == std::string_view::npos) continue;
        const bool has_text = text.find_first_not_of(white_space, end + bang + 1) != std::string_view::npos;
        if (!reads || !has_text || gap.find_first_not_of(white_space) != bang) break;
        return static_cast<std::uint32_t>(end + bang);
    }
    return std::nullopt;
}

// A program that never ends may safely have prose after its last loop. Returns where that starts, or the text's end.
std::uint32_t find_afterword(const Code& code) {
    const std::string_view text = code.source->text();
    for (std::uint32_t i = code.size(); i-- > 0;) {
        const Command& command = code.commands[i];
        if (command.op == Op::close_while) return command.offset;
        if (i == 0 || !is_letter(static_cast<unsigned char>(text[command.offset - 1]))) break;
    }
    return code.source->size();
}

std::int64_t wrapped(std::int64_t value, const Rules& rules) {
    return value & static_cast<std::int64_t>(rules.cell_mask());
}

// What is certain about the pointer and the cells at one place in the text.
struct Certainty {
    static constexpr std::size_t most_known = 64;

    std::int64_t pointer = 0;
    bool absolute = true;   // whether `pointer` counts from cell 0, rather than from some unknown cell
    bool untouched = true;  // whether the cells not listed are 0
    std::map<std::int64_t, std::optional<std::int64_t>> cells{};

    static Certainty nothing() { return {.absolute = false, .untouched = false}; }

    std::optional<std::int64_t> current() const {
        const auto found = cells.find(pointer);
        if (found != cells.end()) return found->second;
        return untouched ? std::optional<std::int64_t>(0) : std::nullopt;
    }

    void learn(std::optional<std::int64_t> value, const Rules& rules) {
        if (cells.size() == most_known) *this = {pointer, absolute, false};
        cells[pointer] = value ? std::optional(wrapped(*value, rules)) : std::nullopt;
    }
};

void follow(Certainty& known, const Command& command, const Rules& rules) {
    const bool constant = command.operand().constant();
    const auto cell = known.current();
    switch (command.op) {
        case Op::add:
        case Op::subtract:
            return known.learn(cell && constant ? std::optional(*cell + command.signed_value()) : std::nullopt, rules);
        case Op::zero: return known.learn(0, rules);
        case Op::multiply:
        case Op::divide:
        case Op::read: return known.learn(std::nullopt, rules);
        case Op::print:
        case Op::show_cells:
        case Op::print_cell: return;
        case Op::right:
        case Op::left:
            if (!constant || (rules.edge != Edge::none && !known.absolute)) break;
            known.pointer += command.signed_value();
            if (rules.edge == Edge::stop) known.pointer = std::clamp<std::int64_t>(known.pointer, 0, memory_cells - 1);
            if (!rules.has_cell(known.pointer)) break;
            return;
        case Op::seek:
            if (!constant) break;
            if (!known.absolute) known = {.untouched = false};
            known.pointer = command.value;
            return;
        default: break;
    }
    known = Certainty::nothing();
    if (command.op == Op::close_while) known.learn(0, rules);
}

// Whether a loop without inner blocks, once entered with this much known, can never find its cell 0.
bool never_ends(const Code& code, const Block& loop, const Certainty& entry) {
    const Rules& rules = code.rules;
    std::int64_t pointer = entry.pointer;
    std::int64_t change = 0;
    bool zeroed = false;
    for (std::uint32_t i = loop.open + 1; i < loop.close; ++i) {
        const Command& command = code.commands[i];
        const Op op = command.op;
        const bool constant = command.operand().constant();
        if (op == Op::left || op == Op::right || op == Op::seek) {
            pointer = op == Op::seek ? command.value : pointer + command.signed_value();
            if (!constant || (rules.edge != Edge::none && !entry.absolute) || !rules.has_cell(pointer)) return false;
        } else if (is_bracket(op) || op == Op::read || op == Op::exit || op == Op::divide ||
                   (rules.overflow_faults && (op == Op::add || op == Op::subtract))) {
            return false;
        } else if (pointer == entry.pointer && op == Op::zero) {
            zeroed = true;
            change = 0;
        } else if (pointer == entry.pointer && op != Op::print && op != Op::print_cell && op != Op::show_cells) {
            if (!constant || op == Op::multiply) return false;
            change += command.signed_value();
        }
    }
    change = wrapped(change, rules);
    if (pointer != entry.pointer) return false;
    if (zeroed || change == 0) return zeroed == (change != 0);
    return entry.current() && *entry.current() % (change & -change) != 0;
}

}  // namespace

void lint(const Code& code, Warnings& warnings, Meter& meter) {
    const auto bang = find_bang(code, meter);
    if (bang) {
        warnings.add(Span{*bang}, "the text after this `!` looks like input, but the program does not read it",
                     "--bang ends the program here, and makes the rest its input");
    }
    const std::uint32_t end_of_code = bang ? *bang : find_afterword(code);
    PunctuationCheck punctuation(
        *code.source, warnings,
        code.rules.dialect == Dialect::bologna
            ? "put prose in \"quotes\""
            : "leave it out, or put the prose in a loop that never runs, such as `[…]` at the start",
        code.rules.dialect == Dialect::bologna ? "\"\"" : "");
    Certainty known;
    for (std::uint32_t i = 0; i < code.size() && !warnings.full(); ++i) {
        meter.spend(16);
        const Command& command = code.commands[i];
        if (command.op == Op::open_while && known.current() == 0) {
            i = code.block(command).close;  // never entered, which is how brainfuck writes comments
            continue;
        }
        if (command.offset < end_of_code) punctuation.visit(command.offset);
        if (code.rules.dialect == Dialect::bologna) check_separated_number(code, i, warnings);
        if (command.kind == Operand::Kind::literal && ((command.op == Op::divide && command.value == 0) ||
                                                       (command.op == Op::seek && command.value >= memory_cells))) {
            const Problem problem = problem_at(code, i, command.value);
            warnings.add(problem.span, problem.message + ", a fault whenever it is reached", problem.hint);
        }
        if (command.op == Op::open_while && never_ends(code, code.block(command), known)) {
            warnings.add(code.span(i), "once entered, this loop cannot end", "its body never makes the tested cell 0");
        }
        follow(known, command, code.rules);
    }
}

}  // namespace bitloom::bologna
