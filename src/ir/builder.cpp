#include "ir/builder.hpp"

#include <algorithm>
#include <bit>

#include "ir/fold.hpp"
#include "ir/passes/passes.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::ir {
namespace {

constexpr Helper refill_input{.name = "refill_input",
                              .function = [](Context& context, std::int64_t, std::int64_t) -> std::int64_t {
                                  return context.runtime.input.refill() ? 1 : 0;
                              },
                              .touches_cells = false};

constexpr Helper make_room{.name = "make_room",
                           .function = [](Context& context, std::int64_t, std::int64_t) -> std::int64_t {
                               context.runtime.output.make_room();
                               return 0;
                           },
                           .touches_cells = false};

// `values` are the instruction's operands, of which any that is no constant knows the builder.
Value result_of(Instruction instruction, unsigned bytes, std::initializer_list<Value> values) {
    fold(instruction);
    const Operand same = narrowed(instruction.a, bytes);
    if (instruction.op == Op::move && same.is_constant()) return same.value;
    Builder& builder = *ranges::find_if(values, [](Value value) { return value.builder != nullptr; })->builder;
    if (instruction.op == Op::move && same.is_register()) return {builder, same};
    const Value result = builder.temporary(bytes);
    instruction.target = result.operand;
    builder.emit(instruction);
    return result;
}

template <typename T>
std::uint32_t position_in(std::vector<T>& items, const T& item) {
    const auto position = static_cast<std::uint32_t>(ranges::find(items, item) - items.begin());
    if (position == items.size()) items.push_back(item);
    return position;
}

}  // namespace

Value Value::at(std::int64_t offset, unsigned bytes) const {
    return {*builder, Operand::at(builder->load(*this).operand.base, offset, bytes)};
}

Value Value::apart_at(std::int64_t offset, unsigned bytes) const {
    Value memory = at(offset, bytes);
    memory.operand.apart = true;
    return memory;
}

std::optional<bool> Test::known() const { return outcome(condition, a.operand, b.operand); }

Value compute(Op op, Value a, Value b, Value c, unsigned bytes) {
    return result_of({.op = op, .a = a.operand, .b = b.operand, .c = c.operand}, bytes, {a, b, c});
}

Value as_bit(const Test& test) { return select(test, 1, 0); }

Value select(const Test& test, Value if_so, Value otherwise, unsigned bytes) {
    const auto& [condition, a, b] = test;
    return result_of({Op::select, condition, false, 0, {}, a.operand, b.operand, if_so.operand, otherwise.operand},
                     bytes, {a, b, if_so, otherwise});
}

Builder::Builder(const Context& context, const Helper& refuel)
    : context_(context), function_(context.runtime.meter, refuel) {
    place(label());
}

Value Builder::copy(Value value, unsigned bytes) {
    const Value result = temporary(bytes);
    assign(result, value);
    return result;
}

void Builder::assign(Value target, Op op, Value a, Value b, Value c) {
    emit({.op = op, .target = target.operand, .a = a.operand, .b = b.operand, .c = c.operand});
}

void Builder::emit(Instruction instruction) {
    // With a pass's copy of it, the tables of the analyses, and what an engine makes of it.
    constexpr std::uint64_t bytes_per_instruction = 4 * sizeof(Instruction);
    fold(instruction);
    if (current_ == no_block || (instruction.op == Op::move && instruction.target == instruction.a)) return;
    function_.meter().spend(16);
    function_.lease.resize(++emitted_ * bytes_per_instruction);
    function_.blocks[current_].instructions.push_back(instruction);
}

Value Builder::look_up(std::vector<std::uint64_t> table, Value index) {
    table.resize(std::bit_ceil(table.size()));
    index = index & (table.size() - 1);
    const Value word = temporary();
    emit({.op = Op::look_up, .index = position_in(function_.data, table), .target = word.operand, .a = index.operand});
    return word;
}

Value Builder::search(const Test& test, Value length, std::int64_t stride, bool predictable) {
    const Value distance = temporary();
    emit({Op::search, test.condition, predictable, 0, distance.operand, test.a.operand, load(test.b).operand,
          load(length).operand, Operand::constant(stride)});
    return distance;
}

void Builder::sweep(Op op, Value cell, Value source, Value length, std::int64_t stride) {
    emit({.op = op,
          .target = cell.operand,
          .a = source.operand,
          .c = load(length).operand,
          .d = Operand::constant(stride)});
}

Value Builder::call(const Helper& helper, Value a, Value b) {
    const Value result = temporary();
    emit({Op::call, {}, false, position_in(function_.helpers, &helper), result.operand, a.operand, b.operand});
    return result;
}

void Builder::comment(std::string text) {
    emit({.op = Op::comment, .index = static_cast<std::uint32_t>(function_.comments.size())});
    function_.comments.push_back(std::move(text));
}

Label Builder::label() {
    function_.blocks.emplace_back();
    return static_cast<Label>(function_.blocks.size() - 1);
}

void Builder::place(Label label) {
    jump(label);
    current_ = static_cast<BlockId>(label);
    Block& block = function_.blocks[current_];
    block.cold = cold_;
    block.rank = placed_++;
    block.instructions.reserve(4);
}

void Builder::end_block(const Instruction& last, std::vector<BlockId> successors) {
    if (current_ == no_block) return;
    emit(last);
    function_.blocks[std::exchange(current_, no_block)].successors = std::move(successors);
}

void Builder::jump(Label label) { end_block({Op::jump}, {static_cast<BlockId>(label)}); }

void Builder::branch(const Test& test, Label label, bool predictable) {
    if (const auto holds = test.known()) {
        if (*holds) jump(label);
        return;
    }
    const Label next = this->label();
    end_block({Op::branch, test.condition, predictable, 0, {}, test.a.operand, test.b.operand},
              {static_cast<BlockId>(label), static_cast<BlockId>(next)});
    place(next);
}

void Builder::dispatch(Value index, std::span<const Label> labels) {
    if (labels.size() == 2) branch(index != 0, labels[1]);
    if (labels.size() <= 2) return jump(labels[0]);
    std::vector<BlockId> successors(labels.size());
    std::transform(labels.begin(), labels.end(), successors.begin(),
                   [](Label label) { return static_cast<BlockId>(label); });
    end_block({.op = Op::dispatch, .a = index.operand}, std::move(successors));
}

void Builder::leave(Value result) { end_block({.op = Op::leave, .a = result.operand}, {}); }

void Builder::put(Value byte) {
    const Value next = member_apart(context_.output.next);
    const Value address = copy(next);
    rarely(address == member_apart(context_.output.end), [&] {
        call(make_room);
        assign(address, next);
    });
    assign(address.apart_at(0, 1), byte);
    assign(next, Op::add, address, 1);
}

Value Builder::refill() { return call(refill_input); }

Function Builder::finish() {
    tidy(function_);
    return std::move(function_);
}

}  // namespace bitloom::ir
