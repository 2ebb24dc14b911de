#include "ir/print.hpp"

#include <fmt/core.h>

#include <array>
#include <string_view>

#include "ir/layout.hpp"

namespace bitloom::ir {
namespace {

// In the order of Op. {0} is the target, {1} to {4} are a to d, {5} is the test of a and b, and {6} what `index` names.
constexpr std::array<std::string_view, static_cast<std::size_t>(Op::leave) + 1> forms{"{0} = {1}",
                                                                                      "{0} = {1} + {2}",
                                                                                      "{0} = {1} - {2}",
                                                                                      "{0} = {1} * {2}",
                                                                                      "{0} = {1} / {2}",
                                                                                      "{0} = {1} & {2}",
                                                                                      "{0} = {1} | {2}",
                                                                                      "{0} = {1} ^ {2}",
                                                                                      "{0} = {1} & ~{2}",
                                                                                      "{0} = {1} << {2}",
                                                                                      "{0} = {1} >> {2}",
                                                                                      "{0} = low_bits({1}, {2})",
                                                                                      "{0} = min({1}, {2})",
                                                                                      "{0} = max({1}, {2})",
                                                                                      "{0} = trailing_zeros({1})",
                                                                                      "{0} = highest_bit({1})",
                                                                                      "{0} = reverse({1})",
                                                                                      "{0} = {5}",
                                                                                      "{0} = {5} ? {3} : {4}",
                                                                                      "{0} = {1} * {2} + {3}",
                                                                                      "{0} = {6}[{1}]",
                                                                                      "{0} = search {5} by {4}{6}",
                                                                                      "sweep {0} = {1} by {4}{6}",
                                                                                      "sweep {0} += {1} by {4}{6}",
                                                                                      "sweep {0} -= {1} by {4}{6}",
                                                                                      "discard {0}",
                                                                                      "{6}({1}, {2})",
                                                                                      "spend {1}",
                                                                                      "; {6}",
                                                                                      "goto {6}",
                                                                                      "if {5} goto {6}",
                                                                                      "dispatch {1} to {6}",
                                                                                      "leave {1}"};

constexpr std::array<std::string_view, 8> test_forms{"{} == {}", "{} != {}",  "{} < {}",     "{} >= {}",
                                                     "{} <u {}", "{} >=u {}", "bit({}, {})", "!bit({}, {})"};

std::string text_of(const Operand& operand) {
    constexpr std::array<std::string_view, first_temporary> fixed{"pointer", "context", "frame"};
    if (!operand.exists()) return {};
    if (operand.is_constant()) {
        const bool small = operand.value == sign_extended(operand.value, 4);
        return small ? std::to_string(operand.value) : fmt::format("{:#x}", static_cast<std::uint64_t>(operand.value));
    }
    std::string base =
        operand.base < fixed.size() ? std::string(fixed[operand.base]) : fmt::format("t{}", operand.base);
    if (operand.is_memory()) return fmt::format("u{}[{}{:+}]", 8 * operand.bytes, base, operand.value);
    return operand.bytes == 8 ? base : fmt::format("{}.u{}", base, 8 * operand.bytes);
}

std::string line_naming(const Instruction& instruction, const std::string& named) {
    const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
    const std::string test =
        fmt::format(fmt::runtime(test_forms.at(static_cast<std::size_t>(condition))), text_of(a), text_of(b));
    return "    " +
           fmt::format(fmt::runtime(forms.at(static_cast<std::size_t>(op))), text_of(target), text_of(a), text_of(b),
                       text_of(c), text_of(d), test, named) +
           "\n";
}

std::string named_by(const Function& function, const Instruction& instruction) {
    switch (instruction.op) {
        case Op::look_up: return fmt::format("data{}", instruction.index);
        case Op::comment: return function.comments[instruction.index];
        case Op::call:
            return (instruction.target.exists() ? text_of(instruction.target) + " = " : "") +
                   function.helpers[instruction.index]->name;
        default: return instruction.c.exists() ? " within " + text_of(instruction.c) : "";
    }
}

// `go_to` gives a block's name.
std::string end_of(const Block& block, BlockId next, const auto& go_to) {
    Instruction last = block.instructions.back();
    if (last.op == Op::jump || last.op == Op::branch) {
        const auto [taken, condition, otherwise] = exits_of(block, next);
        last.condition = condition;
        return (taken == no_block ? "" : line_naming(last, go_to(taken))) +
               (otherwise == next ? "" : line_naming({Op::jump}, go_to(otherwise)));
    }
    std::string names;
    for (const BlockId id : block.successors) names += (names.empty() ? "" : " ") + go_to(id);
    return line_naming(last, names);
}

}  // namespace

std::string line_of(const Function& function, const Instruction& instruction) {
    return line_naming(instruction, named_by(function, instruction));
}

void print(const Function& function, const std::function<void(std::string_view)>& write) {
    const std::vector<BlockId> order = layout(function);
    const auto next = [&](std::size_t i) { return i + 1 < order.size() ? order[i + 1] : no_block; };
    std::vector<bool> named(order.size());
    const auto go_to = [&](BlockId id) {
        named[id] = true;
        return fmt::format("L{}", id);
    };
    for (std::size_t i = 0; i < order.size(); ++i) end_of(function.blocks[order[i]], next(i), go_to);

    for (std::size_t i = 0; i < order.size(); ++i) {
        const Block& block = function.blocks[order[i]];
        if (block.cold && !function.blocks[order[i - 1]].cold) write("; rare paths\n");
        if (named[order[i]]) write(go_to(order[i]) + ":\n");
        for (const Instruction& instruction : block.instructions) {
            function.meter().spend(64);
            write(ends_block(instruction.op) ? end_of(block, next(i), go_to) : line_of(function, instruction));
        }
    }
    for (std::size_t i = 0; i < function.data.size(); ++i) {
        std::string words;
        for (const std::uint64_t word : function.data[i]) words += " " + text_of(Operand::constant(word));
        write(fmt::format("data{}:{}\n", i, words));
    }
}

}  // namespace bitloom::ir
