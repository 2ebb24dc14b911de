#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "languages/booleanfu/exchange/aiger.hpp"
#include "source/decode.hpp"
#include "source/text.hpp"

namespace bitloom::booleanfu {
namespace {

// Of inputs, outputs and gates together. More would hardly fit in a program, and binary inputs take no room in the
// file, so its size is no bound.
constexpr std::uint64_t most_parts = 1 << 22;
constexpr std::uint64_t highest_variable = UINT32_MAX / 2;

class AigerReader {
public:
    AigerReader(std::string_view contents, AigerForm form, Meter& meter)
        : contents_(contents), binary_(form == AigerForm::binary), meter_(meter) {}

    Circuit read() {
        read_header();
        Circuit circuit{Graph(inputs_, meter_), MeteredVector<Literal>(meter_)};
        for (std::uint32_t input = 0; input < inputs_; ++input) read_input(input);
        MeteredVector<Number> outputs(meter_);
        while (outputs.size() < outputs_) {
            outputs.push_back(literal("an output"));
            end_line();
        }
        for (std::uint32_t gate = 0; gate < gates_; ++gate) binary_ ? read_packed_gate() : read_gate();
        read_names(circuit.names);
        for (std::uint32_t gate = inputs_; gate < variables_.size(); ++gate) build(gate, circuit.graph);
        for (const Number output : outputs) circuit.outputs.push_back(image(output));
        return circuit;
    }

private:
    struct Number {
        std::uint32_t value = 0;
        Span span{};
    };

    // An input or a gate.
    struct Variable {
        enum class State : std::uint8_t { waiting, open, built };

        std::uint32_t number;
        State state;
        Literal image{};
        std::array<Number, 2> operands{};
    };

    [[noreturn]] void refuse(Span span, const std::string& message, std::string hint = {},
                             Status status = Status::fault) const {
        if (!binary_) throw Error(status, {span, message, std::move(hint)});
        throw Error(status, {std::nullopt, fmt::format("at byte {}: {}", span.offset, message), std::move(hint)});
    }

    [[noreturn]] void refuse_unexpected(std::string_view wanted) const {
        if (at_ == contents_.size()) {
            refuse({at_, 0}, fmt::format("the file ends where {} should be", wanted),
                   "it has been cut short, or the counts in its first line are wrong");
        }
        const int byte = static_cast<unsigned char>(contents_[at_]);
        refuse({at_, starts_character(peek(1)) ? 1U : 0U},
               fmt::format("expected {}, not {}", wanted, byte == '\n' ? "the end of the line" : describe_byte(byte)),
               binary_ && byte == '\r' ? "the file has been copied as text, which damages the binary form" : "");
    }

    // A NUL past the end.
    char peek(std::size_t ahead = 0) const { return at_ + ahead < contents_.size() ? contents_[at_ + ahead] : '\0'; }

    void skip_while(const auto& test) {
        for (; at_ < contents_.size() && test(contents_[at_]); ++at_) meter_.spend();
    }
    void skip_blanks() {
        skip_while([](char c) { return c == ' ' || c == '\t'; });
    }

    void end_line() {
        skip_blanks();
        if (at_ == contents_.size() && !binary_) return;  // a person may leave out the last line end
        if (peek() != '\n') refuse_unexpected("the end of the line");
        ++at_;
        if (!binary_) skip_while(is_space);
    }

    Number number(std::string_view what) {
        skip_blanks();
        const std::uint32_t start = at_;
        skip_while(is_digit);
        if (at_ == start) refuse_unexpected(what);
        const Span span{start, at_ - start};
        const std::uint64_t value = parse_number(contents_.substr(start, span.length)).value_or(UINT64_MAX);
        if (value > UINT32_MAX) refuse(span, "this number is too large");
        return {static_cast<std::uint32_t>(value), span};
    }

    Number literal(std::string_view what) {
        const Number found = number(what);
        if (found.value / 2 > highest_) {
            refuse(found.span, fmt::format("literal {} is beyond variable {}, the highest by the first line",
                                           found.value, highest_));
        }
        return found;
    }

    void read_header() {
        if (!starts_as_aiger(contents_, binary_ ? AigerForm::binary : AigerForm::text)) {
            refuse({0, 0}, "this is not AIGER, which starts with `aag` or `aig` and five numbers");
        }
        skip_while(is_space);
        at_ += 3;
        const Number highest = number("the highest variable");
        inputs_ = number("the number of inputs").value;
        const Number latches = number("the number of latches");
        outputs_ = number("the number of outputs").value;
        gates_ = number("the number of gates").value;
        const Span counts{highest.span.offset, at_ - highest.span.offset};
        if (latches.value > 0) {
            refuse(latches.span,
                   fmt::format("this circuit has {} {}, and BooleanFu has no state", with_commas(latches.value),
                               latches.value == 1 ? "latch" : "latches"),
                   "only combinational circuits can be imported: take out the registers");
        }
        for (const char* const kind :
             {"bad-state properties", "constraints", "justice properties", "fairness constraints"}) {
            skip_blanks();
            if (!is_digit(peek())) break;
            if (const Number count = number(kind); count.value > 0) {
                refuse(count.span, fmt::format("this circuit has {}, which BooleanFu cannot express", kind),
                       "take out the assertions and assumptions, or make them outputs");
            }
        }
        end_line();

        highest_ = highest.value;
        const std::uint64_t defined = std::uint64_t{inputs_} + gates_;
        if (defined + outputs_ > most_parts || highest_ > highest_variable) {
            refuse(counts, "circuit size limit reached",
                   fmt::format("a circuit may have {} inputs, outputs and gates together", with_commas(most_parts)),
                   Status::limit);
        }
        if (binary_ ? highest_ != defined : highest_ < defined) {
            refuse(highest.span,
                   fmt::format("the highest variable is {}, but the inputs and gates need {}", highest_, defined));
        }
    }

    // The text form may number its variables in any order and with gaps.
    std::optional<std::uint32_t> find(std::uint32_t number) const {
        if (binary_) return number <= variables_.size() ? std::optional(number - 1) : std::nullopt;
        const auto matches = [&](std::uint32_t index) { return variables_[index].number == number; };
        return table_.find(scrambled(number), matches, meter_);
    }

    std::uint32_t defined_variable(std::string_view what) {
        const Number found = literal(what);
        if (found.value < 2 || found.value % 2 != 0) {
            refuse(found.span, fmt::format("{} needs an even literal above 0, not {}", what, found.value));
        }
        if (find(found.value / 2)) refuse(found.span, fmt::format("literal {} is defined already", found.value));
        table_.add(scrambled(found.value / 2), static_cast<std::uint32_t>(variables_.size()), meter_);
        return found.value / 2;
    }

    void read_input(std::uint32_t input) {
        meter_.spend(4);
        const std::uint32_t number = binary_ ? input + 1 : defined_variable("an input");
        variables_.push_back({number, Variable::State::built, Graph::input(input)});
        if (!binary_) end_line();
    }

    void read_gate() {
        Variable gate{defined_variable("a gate"), Variable::State::waiting};
        for (Number& operand : gate.operands) operand = literal("a gate's operand");
        variables_.push_back(gate);
        end_line();
    }

    void read_packed_gate() {
        meter_.spend(8);
        Variable gate{static_cast<std::uint32_t>(variables_.size() + 1), Variable::State::waiting};
        std::uint32_t previous = 2 * gate.number;
        for (Number& operand : gate.operands) {
            const Span span{at_};
            const std::uint64_t difference = packed_number();
            if (difference > previous) refuse(span, "a gate's operand is below 0, so the file is damaged");
            previous -= static_cast<std::uint32_t>(difference);
            operand = {previous, span};
        }
        variables_.push_back(gate);
    }

    std::uint64_t packed_number() {
        std::uint64_t value = 0;
        for (unsigned shift = 0; shift < 35; shift += 7) {
            if (at_ == contents_.size()) refuse_unexpected("a gate");
            const auto byte = static_cast<unsigned char>(contents_[at_++]);
            value |= std::uint64_t{byte & 0x7FU} << shift;
            if (byte < 0x80) return value;
        }
        return UINT64_MAX;
    }

    // A `c` starts the comments, which take the rest of the file.
    void read_names(std::vector<std::string>& names) {
        reserve(meter_, names, inputs_ + outputs_);
        names.resize(inputs_ + outputs_);
        for (skip_while(is_space); at_ < contents_.size() && peek() != 'c'; skip_while(is_space)) {
            const bool input = peek() == 'i';
            if (!input && peek() != 'o') refuse_unexpected("a name as in `i0 a` or `o0 y`, or `c` and comments");
            ++at_;
            const char* const noun = input ? "input" : "output";
            const Number index = number("a number");
            if (index.value >= (input ? inputs_ : outputs_)) {
                refuse(index.span, fmt::format("there is no {} {} to name", noun, index.value),
                       fmt::format("the circuit has {}, numbered from 0", counted(input ? inputs_ : outputs_, noun)));
            }
            std::string& name = names[(input ? 0 : inputs_) + index.value];
            if (!name.empty()) refuse(index.span, fmt::format("{} {} has a name already", noun, index.value));
            const std::uint32_t start = at_;
            skip_while([](char c) { return c != '\n'; });
            meter_.hold(at_ - start);
            name = trimmed(contents_.substr(start, at_ - start));
            if (binary_) name = decode(std::move(name));
        }
    }

    // The index of a literal's variable, unless it is a constant.
    std::optional<std::uint32_t> source_of(Number literal) const {
        if (literal.value < 2) return std::nullopt;
        const auto index = find(literal.value / 2);
        if (!index) refuse(literal.span, fmt::format("no input or gate defines literal {}", literal.value));
        return index;
    }

    Literal image(Number literal) const {
        const auto index = source_of(literal);
        return (index ? variables_[*index].image : never).negated_if(literal.value % 2 != 0);
    }

    // Adds a gate to the graph after those that it reads, however long their chain.
    void build(std::uint32_t first, Graph& graph) {
        if (variables_[first].state == Variable::State::waiting) path_.push_back(first);
        while (!path_.empty()) {
            Variable& gate = variables_[path_.back()];
            gate.state = Variable::State::open;
            if (const auto operand = unbuilt_operand(gate)) {
                path_.push_back(*operand);
                continue;
            }
            gate.image = graph.combine(Gate::Kind::and_gate, image(gate.operands[0]), image(gate.operands[1]));
            gate.state = Variable::State::built;
            path_.pop_back();
        }
    }

    std::optional<std::uint32_t> unbuilt_operand(const Variable& gate) const {
        for (const Number operand : gate.operands) {
            const auto index = source_of(operand);
            if (!index || variables_[*index].state == Variable::State::built) continue;
            if (variables_[*index].state == Variable::State::waiting) return index;
            refuse(operand.span, fmt::format("gate {} depends on itself", 2 * gate.number),
                   "a combinational circuit has no loops");
        }
        return std::nullopt;
    }

    std::string_view contents_;
    bool binary_;
    Meter& meter_;
    std::uint32_t at_ = 0;
    std::uint32_t highest_ = 0;
    std::uint32_t inputs_ = 0;
    std::uint32_t outputs_ = 0;
    std::uint32_t gates_ = 0;
    MeteredVector<Variable> variables_{meter_};  // in the file's order
    IndexTable table_;                           // of those, by number
    MeteredVector<std::uint32_t> path_{meter_};  // the open gates, each of which reads the next
};

}  // namespace

bool starts_as_aiger(std::string_view contents, AigerForm form) {
    const std::string_view text = form == AigerForm::text ? trimmed(contents) : contents;
    if (!text.starts_with(form == AigerForm::text ? "aag" : "aig")) return false;
    const std::size_t digit = text.find_first_not_of(" \t", 3);
    return digit > 3 && digit < text.size() && is_digit(text[digit]);
}

Circuit read_aiger(std::string_view contents, AigerForm form, Meter& meter) {
    return AigerReader(contents, form, meter).read();
}

}  // namespace bitloom::booleanfu
