#include "languages/boolx/compiler/cells.hpp"

#include <cstddef>

namespace bitloom::boolx {
namespace {

using ir::Context;
using ir::Value;

// A slot as a helper's argument.
std::int64_t packed(Slot slot) { return 2 * slot.index + (slot.inlined ? 1 : 0); }
Cell& cell_in(Context& heap, std::int64_t slot) {
    return static_cast<Heap&>(heap).cell_of({(slot & 1) != 0, static_cast<std::int32_t>(slot >> 1)});
}

constexpr ir::Helper slide{"slide", [](Context& heap, std::int64_t slot, std::int64_t old_cursor) -> std::int64_t {
                               static_cast<Heap&>(heap).slide(cell_in(heap, slot), old_cursor / 64);
                               return 0;
                           }};

constexpr ir::Helper first_word{"first_word", [](Context& heap, std::int64_t slot, std::int64_t) {
                                    return static_cast<std::int64_t>(Heap::words_of(cell_in(heap, slot))[0]);
                                }};

constexpr ir::Helper make_queue_room{.name = "make_queue_room",
                                     .function = [](Context& heap, std::int64_t, std::int64_t) -> std::int64_t {
                                         static_cast<Heap&>(heap).make_queue_room();
                                         return 0;
                                     },
                                     .touches_cells = false};

constexpr ir::Helper share{"share", [](Context& heap, std::int64_t slot, std::int64_t) {
                               return static_cast<Heap&>(heap).share(cell_in(heap, slot));
                           }};

constexpr ir::Helper adopt{"adopt", [](Context& heap, std::int64_t slot, std::int64_t store) {
                               static_cast<Heap&>(heap).adopt(cell_in(heap, slot), store);
                               return static_cast<std::int64_t>(cell_in(heap, slot).word);
                           }};

constexpr ir::Helper release_store{"release_store", [](Context& heap, std::int64_t slot, std::int64_t) -> std::int64_t {
                                       static_cast<Heap&>(heap).release(cell_in(heap, slot));
                                       return 0;
                                   }};

}  // namespace

Value Cells::memory(Slot slot, Field field) {
    Value place =
        slot.inlined ? builder_.member(heap_.inlined[slot.index].word) : builder_.pointer().at(slot.index * cell_bytes);
    place.operand.value += 8 * static_cast<int>(field);
    return place;
}

Value Cells::get(Slot slot, Field field) {
    const Fact fact = facts_->of(slot);
    return field == Field::cursor && fact.knows_cursor() ? fact.cursor : builder_.copy(memory(slot, field));
}

void Cells::make_null(Slot slot) {
    for (const Field field : {Field::word, Field::length, Field::cursor}) set(slot, field, 0);
}

void Cells::discard(Slot slot) {
    for (const Field field : {Field::word, Field::length, Field::cursor}) builder_.discard(memory(slot, field));
}

void Cells::release(Slot slot) {
    builder_.rarely(memory(slot, Field::store) != 0, [&] { builder_.call(release_store, packed(slot)); });
}

void Cells::lengthen(Slot slot, Value length) {
    if (length.constant() && *length.constant() <= facts_->of(slot).least_length) return;
    builder_.update(memory(slot, Field::length), ir::Op::maximum, length);
}

void Cells::check_cursor(const Node& node, Value cursor, int end) {
    if (end == 64 && facts_->of(node.slot).cursor != Fact::anywhere) return;
    exits_.take_if(!below(cursor, end), node.state, SideExit::Cause::irregular);
}

void Cells::command(const Node& node) {
    const Slot slot = node.slot;
    switch (node.op) {
        case Op::next_bit:
        case Op::previous_bit:
        case Op::first_bit: return move_cursor(node);
        case Op::print: return print(node);
        case Op::read: return read(slot);
        case Op::enqueue: return enqueue(node);
        case Op::dequeue: return dequeue(node);
        case Op::clear: return replace(slot, 0, 0);
        default: break;
    }
    const Value cursor = get(slot, Field::cursor);
    const Value word = memory(slot, Field::word);
    if (node.op == Op::truncate) {
        builder_.update(word, ir::Op::low_bits, cursor & 63);
        set(slot, Field::length, cursor);
    } else {
        builder_.update(word, node.op == Op::set_one ? ir::Op::bit_or : ir::Op::and_not, 1 << cursor);
        lengthen(slot, cursor + 1);
    }
}

ir::Test Cells::test(const Node& node) {
    const Value cursor = get(node.slot, Field::cursor);
    if (node.op == Op::if_one) return bit_set(memory(node.slot, Field::word), cursor);
    if (cursor.constant() && *cursor.constant() < facts_->of(node.slot).least_length) return Value(0) == 1;
    return memory(node.slot, Field::length) == cursor;
}

// What the store holds is past the new length, or under the window, so it can stay.
void Cells::replace(Slot slot, Value word, Value length) {
    set(slot, Field::word, word);
    set(slot, Field::length, length);
    if (facts_->of(slot).cursor != 0) set(slot, Field::cursor, 0);
}

void Cells::slide_if(const ir::Test& leaves_window, Slot slot, Value old_cursor) {
    builder_.rarely(leaves_window, [&] { builder_.call(slide, packed(slot), old_cursor); });
}

void Cells::move_cursor(const Node& node) {
    const Slot slot = node.slot;
    const auto count = static_cast<int>(node.value);
    const Value old = get(slot, Field::cursor);
    if (!node.irregular) check_cursor(node, old, node.op == Op::next_bit ? 64 - count : 64);
    Value cursor = 0;
    if (node.op == Op::next_bit) lengthen(slot, cursor = old + count);
    if (node.op == Op::previous_bit) cursor = maximum(old - count, 0);
    if (cursor.operand != old.operand) set(slot, Field::cursor, cursor);
    if (!node.irregular) return;
    if (node.op == Op::next_bit) slide_if((cursor & 63) == 0, slot, old);
    if (node.op == Op::previous_bit) slide_if((cursor & 63) == 63, slot, old);
    if (node.op == Op::first_bit) slide_if(old >= 64, slot, old);
}

void Cells::print(const Node& node) {
    const Value cursor = get(node.slot, Field::cursor);
    if (!node.irregular) check_cursor(node, cursor);
    const Value word = get(node.slot, Field::word);
    if (node.irregular)
        builder_.rarely(cursor >= 64, [&] { builder_.assign(word, builder_.call(first_word, packed(node.slot))); });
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

void Cells::enqueue(const Node& node) {
    const Value length = get(node.slot, Field::length);
    if (!node.irregular) exits_.take_if(length >= 64, node.state, SideExit::Cause::irregular);
    const Value bits = get(node.slot, Field::word);
    if (node.irregular)
        builder_.rarely(length >= 64, [&] { builder_.assign(bits, builder_.call(share, packed(node.slot))); });
    const std::int32_t count = node.state.queued;
    if (count == Heap::in_ring) return push(bits, length);
    builder_.assign(builder_.member(heap_.queue_cache[count].bits), bits);
    builder_.assign(builder_.member(heap_.queue_cache[count].length), length);
    builder_.assign(builder_.member(heap_.queued), count + 1);
}

void Cells::push(Value bits, Value length) {
    const Value tail = builder_.member(heap_.queue_tail);
    builder_.rarely(tail == builder_.member(heap_.queue_end), [&] { builder_.call(make_queue_room); });
    const Value entry = builder_.copy(tail);
    builder_.assign(entry.apart_at(offsetof(QueueEntry, bits)), bits);
    builder_.assign(entry.apart_at(offsetof(QueueEntry, length)), length);
    builder_.assign(tail, ir::Op::add, entry, sizeof(QueueEntry));
}

void Cells::spill_queue(std::int32_t count) {
    for (std::int32_t i = 0; i < count; ++i)
        push(builder_.member(heap_.queue_cache[i].bits), builder_.member(heap_.queue_cache[i].length));
    builder_.assign(builder_.member(heap_.queued), Heap::in_ring);
}

void Cells::dequeue(const Node& node) {
    const std::int32_t count = node.state.queued;
    const Value head = builder_.member(heap_.queue_head);
    const auto cached = [&](std::int32_t nth) {
        return std::pair(builder_.member(heap_.queue_cache[nth].bits), builder_.member(heap_.queue_cache[nth].length));
    };
    auto [bits, length] = cached(0);
    if (count == Heap::in_ring) {
        exits_.take_if(head == builder_.member(heap_.queue_tail), node.state, SideExit::Cause::unexplored);
        bits = head.apart_at(offsetof(QueueEntry, bits));
        length = head.apart_at(offsetof(QueueEntry, length));
    }
    const Value word = builder_.copy(bits);
    const Value size = builder_.copy(length);
    const bool is_short = count != Heap::in_ring && facts_->short_in_cache;
    if (!node.irregular && !is_short) exits_.take_if(size >= 64, node.state, SideExit::Cause::irregular);
    if (count == Heap::in_ring) {
        builder_.update(head, ir::Op::add, sizeof(QueueEntry));
    } else {
        for (std::int32_t i = 1; i < count; ++i) {
            builder_.assign(cached(i - 1).first, cached(i).first);
            builder_.assign(cached(i - 1).second, cached(i).second);
        }
        builder_.discard(cached(count - 1).first);
        builder_.discard(cached(count - 1).second);
        builder_.assign(builder_.member(heap_.queued), count - 1);
    }
    if (node.irregular && !is_short)
        builder_.rarely(size >= 64, [&] { builder_.assign(word, builder_.call(adopt, packed(node.slot), word)); });
    replace(node.slot, word, size);
}

}  // namespace bitloom::boolx
