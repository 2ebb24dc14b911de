#include "languages/boolx/compiler/cells.hpp"

#include <cstddef>

namespace bitloom::boolx {
namespace {

using ir::Context;
using ir::Value;

Cell& cell_at(std::int64_t address) { return *ir::pointer_to<Cell>(address); }

constexpr ir::Helper slide{"slide", [](Context& heap, std::int64_t cell, std::int64_t old_cursor) -> std::int64_t {
                               static_cast<Heap&>(heap).slide(cell_at(cell), old_cursor / 64);
                               return 0;
                           }};

constexpr ir::Helper first_word{"first_word", [](Context&, std::int64_t cell, std::int64_t) {
                                    return static_cast<std::int64_t>(Heap::words_of(cell_at(cell))[0]);
                                }};

constexpr ir::Helper make_queue_room{"make_queue_room", [](Context& heap, std::int64_t, std::int64_t) -> std::int64_t {
                                         static_cast<Heap&>(heap).make_queue_room();
                                         return 0;
                                     }};

constexpr ir::Helper share{"share", [](Context& heap, std::int64_t cell, std::int64_t) {
                               return static_cast<Heap&>(heap).share(cell_at(cell));
                           }};

constexpr ir::Helper adopt{"adopt", [](Context& heap, std::int64_t cell, std::int64_t store) {
                               static_cast<Heap&>(heap).adopt(cell_at(cell), store);
                               return static_cast<std::int64_t>(cell_at(cell).word);
                           }};

}  // namespace

Value Cells::get(Slot slot, Field field) {
    Value& value = cached(slot, field).value;
    const std::int8_t cursor = facts_->of(slot).cursor;
    if (!value.exists())
        value = field == Field::cursor && cursor != Fact::anywhere ? cursor : builder_.copy(memory(slot, field));
    return value;
}

void Cells::set(Slot slot, Field field, Value value) {
    Cached& entry = cached(slot, field);
    if (entry.value.operand != value.operand) entry = {value, true};
}

Value Cells::address(Slot slot) { return base(slot.anchored) + slot.index * cell_bytes; }

void Cells::flush() {
    for (auto& [index, fields] : cache_) {
        for (const Field field : {Field::word, Field::length, Field::cursor}) {
            Cached& entry = fields[static_cast<std::size_t>(field)];
            if (std::exchange(entry.changed, false)) builder_.assign(memory({anchored_, index}, field), entry.value);
        }
    }
}

void Cells::forget() {
    flush();
    discard();
}

void Cells::discard() {
    cache_.clear();
    anchor_ = {};
}

void Cells::make_null(std::int32_t count) {
    anchored_ = false;
    for (std::int32_t index = 0; index < count; ++index) cache_[index].fill({0, true});
}

Value Cells::base(bool anchored) {
    if (!anchored) return builder_.pointer();
    if (!anchor_.exists()) anchor_ = builder_.copy(builder_.member(heap_.anchor));
    return anchor_;
}

Value Cells::memory(Slot slot, Field field) {
    return base(slot.anchored).at(slot.index * cell_bytes + 8 * static_cast<int>(field));
}

Cells::Cached& Cells::cached(Slot slot, Field field) {
    if (slot.anchored != anchored_) forget();
    anchored_ = slot.anchored;
    base(anchored_);  // now, so that a rare path is never the first to load the anchor
    return cache_[slot.index][static_cast<std::size_t>(field)];
}

void Cells::command(Op op, Slot slot) {
    switch (op) {
        case Op::next_bit: return next_bit(slot);
        case Op::previous_bit: return previous_bit(slot);
        case Op::print: return print(slot);
        case Op::read: return read(slot);
        case Op::enqueue: return enqueue(slot);
        case Op::dequeue: return dequeue(slot);
        case Op::clear: return replace(slot, 0, 0);
        default: break;
    }
    const Value cursor = get(slot, Field::cursor);
    if (op == Op::first_bit) {
        set(slot, Field::cursor, 0);
        slide_if(cursor >= 64, slot, cursor);
    } else if (op == Op::truncate) {
        set(slot, Field::word, low_bits(get(slot, Field::word), cursor & 63));
        set(slot, Field::length, cursor);
    } else {
        const Value word = get(slot, Field::word);
        set(slot, Field::word, op == Op::set_one ? word | 1 << cursor : and_not(word, 1 << cursor));
        lengthen(slot, cursor + 1);
    }
}

ir::Test Cells::test(Op op, Slot slot) {
    const Value cursor = get(slot, Field::cursor);
    if (op == Op::if_one) return bit_set(get(slot, Field::word), cursor);
    if (cursor.constant() && *cursor.constant() < facts_->of(slot).least_length) return Value(0) == 1;
    return get(slot, Field::length) == cursor;
}

// What the store holds is past the new length, or under the window, so it can stay.
void Cells::replace(Slot slot, Value word, Value length) {
    if (facts_->of(slot).cursor == 0) get(slot, Field::cursor);
    set(slot, Field::word, word);
    set(slot, Field::length, length);
    set(slot, Field::cursor, 0);
}

void Cells::lengthen(Slot slot, Value length) {
    if (length.constant() && *length.constant() <= facts_->of(slot).least_length) return;
    set(slot, Field::length, maximum(get(slot, Field::length), length));
}

void Cells::slide_if(const ir::Test& leaves_window, Slot slot, Value old_cursor) {
    if (ir::Builder::known(leaves_window) == false) return;
    flush();
    builder_.rarely(leaves_window, [&] { builder_.call(slide, address(slot), old_cursor); });
    cached(slot, Field::word) = {};
}

void Cells::next_bit(Slot slot) {
    const Value cursor = get(slot, Field::cursor) + 1;
    lengthen(slot, cursor);
    set(slot, Field::cursor, cursor);
    slide_if((cursor & 63) == 0, slot, cursor - 1);
}

void Cells::previous_bit(Slot slot) {
    const Value old = get(slot, Field::cursor);
    const Value cursor = maximum(old - 1, 0);
    set(slot, Field::cursor, cursor);
    slide_if((cursor & 63) == 63, slot, old);
}

void Cells::print(Slot slot) {
    const ir::Test elsewhere = get(slot, Field::cursor) >= 64;
    Value word = get(slot, Field::word);
    if (ir::Builder::known(elsewhere) != false) {
        word = builder_.copy(word);
        builder_.rarely(elsewhere, [&] { builder_.assign(word, builder_.call(first_word, address(slot))); });
    }
    builder_.put(word);
}

void Cells::read(Slot slot) {
    const Value word = builder_.temporary();
    const Value length = builder_.temporary();
    const ir::Label done = builder_.label();
    builder_.get(word, [&] {
        builder_.assign(word, 0);
        builder_.assign(length, 0);
        builder_.jump(done);
    });
    builder_.assign(length, ir::Op::add, compute(ir::Op::highest_bit, word | 1), 1);
    builder_.place(done);
    replace(slot, word, length);
}

void Cells::enqueue(Slot slot) {
    const Value length = get(slot, Field::length);
    const Value word = get(slot, Field::word);
    const Value tail = builder_.member(heap_.queue_tail);
    const Value entry = builder_.copy(tail);
    builder_.rarely(entry == builder_.member(heap_.queue_end), [&] {
        builder_.call(make_queue_room);
        builder_.assign(entry, tail);
    });
    builder_.assign(entry.at(offsetof(QueueEntry, bits)), word);
    builder_.assign(entry.at(offsetof(QueueEntry, length)), length);
    builder_.assign(tail, ir::Op::add, entry, sizeof(QueueEntry));
    if (ir::Builder::known(length >= 64) != false) flush();
    builder_.rarely(length >= 64, [&] {
        builder_.assign(entry.at(offsetof(QueueEntry, bits)), builder_.call(share, address(slot)));
    });
}

void Cells::dequeue(Slot slot) {
    cached(slot, Field::word);
    const Value entry = builder_.copy(builder_.member(heap_.queue_head));
    const Value word = builder_.copy(entry.at(offsetof(QueueEntry, bits)));
    const Value length = builder_.copy(entry.at(offsetof(QueueEntry, length)));
    builder_.assign(builder_.member(heap_.queue_head), ir::Op::add, entry, sizeof(QueueEntry));
    builder_.rarely(length >= 64, [&] { builder_.assign(word, builder_.call(adopt, address(slot), word)); });
    replace(slot, word, length);
}

}  // namespace bitloom::boolx
