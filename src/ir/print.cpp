#include "ir/print.hpp"

#include <fmt/core.h>

#include <array>
#include <string_view>

namespace bitloom::ir {
namespace {

// In the order of Op and of Condition. The operands are {0} and {1}.
constexpr std::array<std::string_view, 17> computation_forms{
    "{0}",           "{0} + {1}",     "{0} - {1}",           "{0} * {1}",        "{0} / {1}",   "{0} & {1}",
    "{0} | {1}",     "{0} ^ {1}",     "{0} & ~{1}",          "{0} << {1}",       "{0} >> {1}",  "low_bits({0}, {1})",
    "min({0}, {1})", "max({0}, {1})", "trailing_zeros({0})", "highest_bit({0})", "reverse({0})"};
constexpr std::array<std::string_view, 8> condition_forms{"{0} == {1}",    "{0} != {1}",    "{0} < {1}",
                                                          "{0} >= {1}",    "{0} <u {1}",    "{0} >=u {1}",
                                                          "bit({0}, {1})", "!bit({0}, {1})"};
static_assert(computation_forms.size() == static_cast<std::size_t>(Op::compare));

std::string text_of(const Operand& operand) {
    if (operand.kind == Operand::Kind::none) return {};
    if (operand.is_constant()) {
        const bool small = operand.value == static_cast<std::int32_t>(operand.value);
        return small ? std::to_string(operand.value) : fmt::format("{:#x}", static_cast<std::uint64_t>(operand.value));
    }
    std::string base = fmt::format("t{}", operand.base);
    if (operand.base < first_temporary) base = operand.base == pointer_register ? "pointer" : "context";
    return operand.is_register() ? base : fmt::format("u{}[{}{:+}]", 8 * operand.bytes, base, operand.value);
}

std::string text_of(const Function& function, const Instruction& instruction) {
    const std::string target = text_of(instruction.target);
    const std::string a = text_of(instruction.a);
    const std::string b = text_of(instruction.b);
    const auto spell = [&](const auto& forms, auto which) {
        return fmt::format(fmt::runtime(forms.at(static_cast<std::size_t>(which))), a, b);
    };
    switch (instruction.op) {
        case Op::compare: return fmt::format("{} = {}", target, spell(condition_forms, instruction.condition));
        case Op::add_product: return fmt::format("{} += {} * {}", target, a, b);
        case Op::add_carrying: return fmt::format("{} += {} + {}", target, a, b);
        case Op::carry: return target + " = carry";
        case Op::label: return fmt::format("L{}:", instruction.index);
        case Op::jump: return fmt::format("goto L{}", instruction.index);
        case Op::branch:
            return fmt::format("if {} goto L{}", spell(condition_forms, instruction.condition), instruction.index);
        case Op::dispatch: return fmt::format("goto table{}[{}]", instruction.index, a);
        case Op::call:
            return fmt::format("{}{}{}({}, {})", target, target.empty() ? "" : " = ",
                               function.helpers[instruction.index]->name, a, b);
        case Op::spend: return "spend " + a;
        case Op::scan: return fmt::format("scan {} by {}", a, b);
        case Op::leave: return "leave " + a;
        case Op::remark: return "; " + function.remarks[instruction.index];
        default: return fmt::format("{} = {}", target, spell(computation_forms, instruction.op));
    }
}

}  // namespace

void print(const Function& function, Output& output) {
    bool in_cold = false;
    for_each_in_layout(function, [&](const Instruction& instruction) {
        if (instruction.cold && !in_cold) output.write("\n; rare paths\n");
        in_cold = instruction.cold;
        output.write((instruction.op == Op::label ? "" : "    ") + text_of(function, instruction) + "\n");
    });
    for (std::size_t i = 0; i < function.tables.size(); ++i) {
        output.write(fmt::format("table{}:", i));
        for (const Label label : function.tables[i])
            output.write(fmt::format(" L{}", static_cast<std::uint32_t>(label)));
        output.put('\n');
    }
}

}  // namespace bitloom::ir
