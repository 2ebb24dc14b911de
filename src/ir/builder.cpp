#include "ir/builder.hpp"

#include <algorithm>
#include <utility>

#include "ir/evaluate.hpp"
#include "ir/tidy.hpp"

namespace bitloom::ir {
namespace {

constexpr Helper refill_input{"refill_input", [](Context& context, std::int64_t, std::int64_t) -> std::int64_t {
                                  return context.runtime.input.refill() ? 1 : 0;
                              }};

constexpr Helper make_room{"make_room", [](Context& context, std::int64_t, std::int64_t) -> std::int64_t {
                               context.runtime.output.make_room();
                               return 0;
                           }};

bool commutes(Op op) {
    return op == Op::add || op == Op::multiply || op == Op::bit_and || op == Op::bit_or || op == Op::bit_xor ||
           op == Op::minimum || op == Op::maximum;
}

// The result, if it takes no instruction. A constant operand of a commutative operation is `b`.
std::optional<Value> folded(Op op, Value a, Value b) {
    const auto left = a.constant();
    const auto right = b.constant();
    if (left && (right || !b.exists())) return evaluate(op, *left, right.value_or(0));
    const bool shifts = op == Op::shift_left || op == Op::shift_right;
    if (left == 0 && (shifts || op == Op::and_not || op == Op::low_bits)) return 0;
    if (right == 0 && (op == Op::multiply || op == Op::bit_and || op == Op::low_bits)) return 0;
    if (right == 0 && (shifts || op == Op::add || op == Op::subtract || op == Op::bit_or || op == Op::bit_xor))
        return a;
    if ((right == 1 && op == Op::multiply) || (right == -1 && op == Op::bit_and)) return a;
    if (right == -1 && op == Op::bit_or) return -1;
    return std::nullopt;
}

// Gives each computation one spelling, so that folding and the engines have fewer to know.
void normalise(Op& op, Value& a, Value& b) {
    if (commutes(op) && a.constant()) std::swap(a, b);
    const auto right = b.constant();
    if (!right) return;
    if (op == Op::subtract) {
        op = Op::add;
        b = -static_cast<std::uint64_t>(*right);
    } else if (op == Op::and_not || op == Op::low_bits) {
        b = evaluate(op, UINT64_MAX, *right);
        op = Op::bit_and;
    }
}

Builder& builder_of(Value a, Value b) { return *(a.builder != nullptr ? a.builder : b.builder); }

}  // namespace

Value Value::at(std::int64_t offset, unsigned bytes) const {
    const Register base = builder->load(*this).operand.base;
    return {*builder, {Operand::Kind::in_memory, static_cast<std::uint8_t>(bytes), base, offset}};
}

Value compute(Op op, Value a, Value b) {
    normalise(op, a, b);
    if (const auto result = folded(op, a, b))
        return result->builder != nullptr ? result->builder->load(*result) : *result;
    Builder& builder = builder_of(a, b);
    const Value result = builder.temporary();
    builder.assign(result, op, a, b);
    return result;
}

Value as_bit(const Test& test) {
    if (test.a.constant() && test.b.constant()) return evaluate(test.condition, *test.a.constant(), *test.b.constant());
    Builder& builder = builder_of(test.a, test.b);
    const Value result = builder.temporary();
    builder.assign(result, Op::compare, test.a, test.b, test.condition);
    return result;
}

Builder::Builder(const Context& context, const Helper& refuel)
    : context_(context), function_(context.runtime.meter, refuel) {}

Value Builder::temporary() { return {*this, {Operand::Kind::in_register, 8, function_.registers++}}; }

Value Builder::copy(Value value) {
    const Value result = temporary();
    assign(result, value);
    return result;
}

void Builder::assign(Value target, Value value) {
    if (target.operand != value.operand) emit({.op = Op::move, .target = target.operand, .a = value.operand});
}

void Builder::assign(Value target, Op op, Value a, Value b, Condition condition) {
    if (op == Op::add_product && (b.constant() == 1 || b.constant() == -1)) {
        return update(target, b.constant() == 1 ? Op::add : Op::subtract, a);
    }
    if (op != Op::compare && op != Op::add_product) {
        normalise(op, a, b);
        if (const auto result = folded(op, a, b)) return assign(target, *result);
    }
    emit({.op = op, .condition = condition, .target = target.operand, .a = a.operand, .b = b.operand});
}

Builder::Sum Builder::add_with_carry(Value a, Value b, Value carry) {
    const Sum sum{copy(carry), temporary()};
    emit({.op = Op::add_carrying, .target = sum.low.operand, .a = a.operand, .b = b.operand});
    emit({.op = Op::carry, .target = sum.carry.operand});
    return sum;
}

void Builder::place(Label label) { emit({.op = Op::label, .index = static_cast<std::uint32_t>(label)}); }

void Builder::jump(Label label) { emit({.op = Op::jump, .index = static_cast<std::uint32_t>(label)}); }

void Builder::branch(const Test& test, Label label) {
    if (const auto outcome = known(test)) {
        if (*outcome) jump(label);
        return;
    }
    emit({.op = Op::branch,
          .condition = test.condition,
          .index = static_cast<std::uint32_t>(label),
          .a = test.a.operand,
          .b = test.b.operand});
}

std::uint32_t Builder::table(std::vector<Label> labels) {
    function_.tables.push_back(std::move(labels));
    return static_cast<std::uint32_t>(function_.tables.size() - 1);
}

void Builder::dispatch(Value index, std::uint32_t table) {
    const std::vector<Label>& labels = function_.tables[table];
    if (labels.size() > 2) return emit({.op = Op::dispatch, .index = table, .a = index.operand});
    if (labels.size() == 2) branch(index != 0, labels[1]);
    jump(labels[0]);
}

Value Builder::call(const Helper& helper, Value a, Value b) {
    std::vector<const Helper*>& helpers = function_.helpers;
    const auto index = static_cast<std::uint32_t>(std::find(helpers.begin(), helpers.end(), &helper) - helpers.begin());
    if (index == helpers.size()) helpers.push_back(&helper);
    const Value result = temporary();
    emit({.op = Op::call, .index = index, .target = result.operand, .a = a.operand, .b = b.operand});
    return result;
}

void Builder::spend(std::int64_t fuel) { emit({.op = Op::spend, .a = Value(fuel).operand}); }

void Builder::scan(Value cell, std::int64_t stride) {
    emit({.op = Op::scan, .a = cell.operand, .b = Value(stride).operand});
}

void Builder::leave(Value result) { emit({.op = Op::leave, .a = result.operand}); }

void Builder::remark(std::string text) {
    emit({.op = Op::remark, .index = static_cast<std::uint32_t>(function_.remarks.size())});
    function_.remarks.push_back(std::move(text));
}

void Builder::put(Value byte) {
    const Value next = copy(member(context_.output.next));
    rarely(next == member(context_.output.end), [&] {
        call(make_room);
        assign(next, member(context_.output.next));
    });
    assign(next.at(0, 1), byte);
    assign(member(context_.output.next), Op::add, next, 1);
}

Value Builder::refill() { return call(refill_input); }

Function Builder::finish() {
    tidy(function_);
    return std::move(function_);
}

std::optional<bool> Builder::known(const Test& test) {
    const auto a = test.a.constant();
    const auto b = test.b.constant();
    if (a && b) return evaluate(test.condition, *a, *b);
    if (a == 0 && test.condition >= Condition::bit_set) return test.condition == Condition::bit_clear;
    return std::nullopt;
}

void Builder::emit(Instruction instruction) {
    function_.meter().spend(16);
    instruction.cold = cold_;
    function_.instructions.push_back(instruction);
}

}  // namespace bitloom::ir
