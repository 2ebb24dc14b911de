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
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "ir/ir.hpp"

namespace bitloom::ir {

class Builder;

// A constant, a register or a place in memory. A computation's result is never memory, but it may be one of its own
// operands (x + 0), so copy() whatever must outlast a change to a variable.
struct Value {
    Value() = default;
    Value(std::integral auto number) : operand(Operand::constant(static_cast<std::uint64_t>(number))) {}
    Value(Builder& builder, Operand operand) : builder(&builder), operand(operand) {}

    std::optional<std::int64_t> constant() const {
        return operand.is_constant() ? std::optional(operand.value) : std::nullopt;
    }
    bool exists() const { return operand.exists(); }
    // The memory at this address plus `offset`: a cell, or something that is sure not to be one.
    Value at(std::int64_t offset, unsigned bytes = 8) const;
    Value apart_at(std::int64_t offset, unsigned bytes = 8) const;

    Builder* builder = nullptr;
    Operand operand{};
};

struct Test {
    Condition condition;
    Value a;
    Value b;

    Test operator!() const { return {opposite(condition), a, b}; }
    // Its outcome, if that needs no code.
    std::optional<bool> known() const;
};

// Emits a computation into a fresh temporary of this width, unless it folds away.
Value compute(Op op, Value a, Value b = {}, Value c = {}, unsigned bytes = 8);
// 1 if the test holds, else 0.
Value as_bit(const Test& test);
Value select(const Test& test, Value if_so, Value otherwise, unsigned bytes = 8);

inline Value operator+(Value a, Value b) { return compute(Op::add, a, b); }
inline Value operator-(Value a, Value b) { return compute(Op::subtract, a, b); }
inline Value operator*(Value a, Value b) { return compute(Op::multiply, a, b); }
inline Value operator/(Value a, Value b) { return compute(Op::divide, a, b); }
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

// A block that may be jumped to before it is placed.
enum class Label : BlockId {};

class Builder {
public:
    // The context only shows where its members lie: the function will run with any other of its type.
    Builder(const Context& context, const Helper& refuel);

    Value pointer() { return {*this, Operand::of(pointer_register)}; }
    // A member of the context, or of the state that is derived from it.
    template <typename T>
    Value member(const T& field) {
        // NOLINTNEXTLINE(bugprone-sizeof-expression)
        return {*this, Operand::at(context_register, address_of(&field) - address_of(&context_), sizeof field)};
    }
    // The same, for one that refuelling uses.
    template <typename T>
    Value member_apart(const T& field) {
        Value memory = member(field);
        memory.operand.apart = true;
        return memory;
    }

    Value temporary(unsigned bytes = 8) { return {*this, function_.temporary(bytes)}; }
    // A fresh temporary with this value, which may be assigned again.
    Value copy(Value value, unsigned bytes = 8);
    // The value as it is now, if it is in memory.
    Value load(Value value) { return value.operand.is_memory() ? copy(value) : value; }

    void assign(Value target, Value value) { assign(target, Op::move, value); }
    void assign(Value target, Op op, Value a, Value b = {}, Value c = {});
    void update(Value target, Op op, Value b) { assign(target, op, target, b); }
    // Folds the instruction, and adds it to the current block.
    void emit(Instruction instruction);

    // Any index is safe, and one beyond the table gives an unspecified word.
    Value look_up(std::vector<std::uint64_t> table, Value index);
    // The test is whether a cell is equal, or not equal, to a value.
    Value search(const Test& test, Value length, std::int64_t stride, bool predictable = false);
    void sweep(Op op, Value cell, Value source, Value length, std::int64_t stride);

    void discard(Value memory) { emit({.op = Op::discard, .target = memory.operand}); }
    Value call(const Helper& helper, Value a = 0, Value b = 0);
    void spend(Value fuel) { emit({.op = Op::spend, .a = fuel.operand}); }
    void comment(std::string text);

    // What follows a jump, a dispatch or a leave is dropped, up to the next label.
    Label label();
    void place(Label label);
    void jump(Label label);
    // Goes on with the next instruction unless the test holds.
    void branch(const Test& test, Label label, bool predictable = false);
    void dispatch(Value index, std::span<const Label> labels);
    void leave(Value result);

    // Runs `body` if the test holds.
    void when(const Test& test, const auto& body) {
        if (test.known() == false) return;
        const Label after = label();
        branch(!test, after);
        body();
        place(after);
    }

    // The same, for a test that rarely holds.
    void rarely(const Test& test, const auto& body) {
        if (test.known()) return when(test, body);
        const Label after = label();
        aside([&] {
            branch(!test, after);
            body();
        });
        place(after);
    }

    // The blocks that `body` starts rarely run.
    void aside(const auto& body) {
        const bool was_cold = std::exchange(cold_, true);
        body();
        cold_ = was_cold;
    }

    // Prints a byte. Even refuelling may deliver the output so far.
    void put(Value byte);
    // Reads a byte into `target`, or runs `at_end`, which must jump away.
    void get(Value target, const auto& at_end) {
        const Value next = member_apart(context_.input.next);
        const Value address = copy(next);
        rarely(address == member_apart(context_.input.end), [&] {
            when(refill() == 0, at_end);
            assign(address, next);
        });
        assign(next, Op::add, address, 1);
        assign(target, address.apart_at(0, 1));
    }

    // Ends the builder's use. The function comes tidied, as every pass expects and leaves it.
    Function finish();

private:
    void end_block(const Instruction& last, std::vector<BlockId> successors);
    Value refill();

    const Context& context_;
    Function function_;
    BlockId current_ = no_block;
    std::uint32_t placed_ = 0;
    std::uint64_t emitted_ = 0;
    bool cold_ = false;
};

}  // namespace bitloom::ir
