// Writes IR. Values have the usual operators, which emit instructions and fold constants, so a lowering reads much like
// the code that it makes:
//
//     builder.branch((word >> cursor & 1) == 0, skip);
//
// C++ leaves open in which order operands are evaluated, so only computations, which have no effects, are operators.

#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ir/ir.hpp"

namespace bitloom::ir {

class Builder;

// A constant, a register or a place in memory. A computation's result is never memory, but it may be one of its own
// operands (x + 0), so copy() whatever must outlast a change to a variable.
struct Value {
    Value() = default;
    Value(std::integral auto number) : operand{Operand::Kind::constant, 8, 0, static_cast<std::int64_t>(number)} {}
    Value(Builder& builder, Operand operand) : builder(&builder), operand(operand) {}

    std::optional<std::int64_t> constant() const {
        return operand.is_constant() ? std::optional(operand.value) : std::nullopt;
    }
    bool exists() const { return operand.kind != Operand::Kind::none; }
    // The memory at this address plus `offset`.
    Value at(std::int64_t offset, unsigned bytes = 8) const;

    Builder* builder = nullptr;
    Operand operand{};
};

struct Test {
    Condition condition;
    Value a;
    Value b;

    Test operator!() const { return {opposite(condition), a, b}; }
};

Value compute(Op op, Value a, Value b = {});
// 1 if the test holds, else 0.
Value as_bit(const Test& test);

inline Value operator+(Value a, Value b) { return compute(Op::add, a, b); }
inline Value operator-(Value a, Value b) { return compute(Op::subtract, a, b); }
inline Value operator*(Value a, Value b) { return compute(Op::multiply, a, b); }
inline Value operator&(Value a, Value b) { return compute(Op::bit_and, a, b); }
inline Value operator|(Value a, Value b) { return compute(Op::bit_or, a, b); }
inline Value operator^(Value a, Value b) { return compute(Op::bit_xor, a, b); }
inline Value operator<<(Value a, Value b) { return compute(Op::shift_left, a, b); }
inline Value operator>>(Value a, Value b) { return compute(Op::shift_right, a, b); }
inline Value operator~(Value a) { return a ^ -1; }
inline Value operator-(Value a) { return 0 - a; }
inline Value and_not(Value a, Value b) { return compute(Op::and_not, a, b); }
inline Value low_bits(Value a, Value count) { return compute(Op::low_bits, a, count); }
inline Value minimum(Value a, Value b) { return compute(Op::minimum, a, b); }
inline Value maximum(Value a, Value b) { return compute(Op::maximum, a, b); }

inline Test operator==(Value a, Value b) { return {Condition::equal, a, b}; }
inline Test operator!=(Value a, Value b) { return {Condition::not_equal, a, b}; }
inline Test operator<(Value a, Value b) { return {Condition::less, a, b}; }
inline Test operator>=(Value a, Value b) { return {Condition::not_less, a, b}; }
inline Test operator>(Value a, Value b) { return {Condition::less, b, a}; }
inline Test below(Value a, Value b) { return {Condition::below, a, b}; }
inline Test bit_set(Value word, Value position) { return {Condition::bit_set, word, position}; }

class Builder {
public:
    // The function will run only with this context.
    Builder(const Context& context, const Helper& refuel);

    Value pointer() { return {*this, {Operand::Kind::in_register, 8, pointer_register}}; }
    // A member of the context, or of the state that is derived from it.
    template <typename T>
    Value member(const T& field) {
        const Value context(*this, {Operand::Kind::in_register, 8, context_register});
        return context.at(address_of(&field) - address_of(&context_),
                          sizeof field);  // NOLINT(bugprone-sizeof-expression)
    }

    // A fresh temporary with this value, which may be assigned again.
    Value copy(Value value);
    // The value as it is now, if it is in memory.
    Value load(Value value) { return value.operand.is_memory() ? copy(value) : value; }
    Value temporary();

    void assign(Value target, Value value);
    void assign(Value target, Op op, Value a, Value b = {}, Condition condition = Condition::equal);
    void update(Value target, Op op, Value b) { assign(target, op, target, b); }

    struct Sum {
        Value low;
        Value carry;
    };
    // `carry` is 0 or 1.
    Sum add_with_carry(Value a, Value b, Value carry);

    Label label() { return Label{function_.labels++}; }
    void place(Label label);
    void jump(Label label);
    void branch(const Test& test, Label label);
    std::uint32_t table(std::vector<Label> labels);
    void dispatch(Value index, std::uint32_t table);
    Value call(const Helper& helper, Value a = 0, Value b = 0);
    void spend(std::int64_t fuel);
    void scan(Value cell, std::int64_t stride);
    void leave(Value result);
    void remark(std::string text);

    // Runs `body` if the test holds.
    void when(const Test& test, const auto& body) {
        if (known(test) == false) return;
        const Label after = label();
        branch(!test, after);
        body();
        place(after);
    }

    // The same, for a test that rarely holds.
    void rarely(const Test& test, const auto& body) {
        if (cold_ || known(test)) return when(test, body);
        const Label aside = label();
        const Label after = label();
        branch(test, aside);
        cold_ = true;
        place(aside);
        body();
        jump(after);
        cold_ = false;
        place(after);
    }

    // Prints a byte.
    void put(Value byte);
    // Reads a byte into `target`, or runs `at_end`, which must jump away.
    void get(Value target, const auto& at_end) {
        const Value next = copy(member(context_.input.next));
        rarely(next == member(context_.input.end), [&] {
            when(refill() == 0, at_end);
            assign(next, member(context_.input.next));
        });
        assign(member(context_.input.next), Op::add, next, 1);
        assign(target, next.at(0, 1));
    }

    // Tidies the function, and ends the builder's use.
    Function finish();

    // The test's outcome, if it needs no code.
    static std::optional<bool> known(const Test& test);

private:
    void emit(Instruction instruction);
    Value refill();

    const Context& context_;
    Function function_;
    bool cold_ = false;
};

}  // namespace bitloom::ir
