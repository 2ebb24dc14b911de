#include "languages/boolx/machine.hpp"

#include <utility>

namespace bitloom::boolx {

PlainMachine::PlainMachine(const Source& source, const Code& code, Runtime& runtime)
    : source_(source),
      code_(code),
      runtime_(runtime),
      calls_(runtime.meter),
      cells_(runtime.meter),
      queue_(runtime.meter),
      ended_(code.commands.size() == 1) {
    cells_.push_back({Bits(runtime.meter)});
}

void PlainMachine::run() {
    while (!ended_) step();
}

std::optional<Span> PlainMachine::next() const {
    return ended_ ? std::nullopt : std::optional(code_.span(frame_.place.command));
}

void PlainMachine::step() {
    runtime_.meter.spend();
    const Op op = code_.commands[frame_.place.command].op;
    if (op == Op::leave) {
        leave();
    } else {
        frame_.place = execute(op);
    }
    while (!ended_ && code_.commands[frame_.place.command].op == Op::end_of_file) leave();
}

// Returns where the function goes on.
Place PlainMachine::execute(Op op) {
    auto& [bits, cursor] = cells_[frame_.current];
    switch (op) {
        case Op::next_cell:
            if (frame_.current + 1 == cells_.size()) cells_.push_back({Bits(runtime_.meter)});
            ++frame_.current;
            break;
        case Op::previous_cell:
            if (frame_.current > frame_.first) --frame_.current;
            break;
        case Op::first_cell: frame_.current = frame_.first; break;
        case Op::next_bit:
            if (cursor == bits.length()) bits.set(cursor, false);
            ++cursor;
            break;
        case Op::previous_bit:
            if (cursor > 0) --cursor;
            break;
        case Op::first_bit: cursor = 0; break;
        case Op::set_zero: bits.set(cursor, false); break;
        case Op::set_one: bits.set(cursor, true); break;
        case Op::truncate: bits.truncate(cursor); break;
        case Op::clear: bits.truncate(cursor = 0); break;
        case Op::print: runtime_.output.put(bits.low_byte()); break;
        case Op::read:
            if (const int byte = runtime_.input.get(); byte == Input::end_of_input) {
                bits.truncate(0);
            } else {
                bits.assign(static_cast<std::uint8_t>(byte));
            }
            cursor = 0;
            break;
        case Op::enqueue:
            runtime_.meter.spend(bits.length() / 64);
            queue_.push_back(bits);
            break;
        case Op::dequeue:
            require(!queue_.empty());
            bits = std::move(queue_.front());
            queue_.pop_front();
            cursor = 0;
            break;
        case Op::if_one: return bits.get(cursor) ? Code::when_true(frame_.place) : code_.when_false(frame_.place);
        case Op::if_null:
            return cursor == bits.length() ? Code::when_true(frame_.place) : code_.when_false(frame_.place);
        default: return control(op);
    }
    return frame_.place.following();
}

// The commands that do not look at the cell.
Place PlainMachine::control(Op op) {
    const Place place = frame_.place;
    switch (op) {
        case Op::otherwise: require(place.open > 0); return code_.after_else(place);
        case Op::second_else: fault_at(code_, place);
        case Op::end_if: require(place.open > 0); return {place.command + 1, place.open - 1};
        case Op::next_label:
            require(label_cursor_ + 1 < code_.labels.size());
            ++label_cursor_;
            break;
        case Op::previous_label:
            require(label_cursor_ > 0);
            --label_cursor_;
            break;
        case Op::first_label:
            require(!code_.labels.empty());
            label_cursor_ = 0;
            break;
        case Op::jump: require(!code_.labels.empty()); return {code_.labels[label_cursor_], 0};
        case Op::call:
            require(!code_.labels.empty());
            // If the second push is refused, the caller is left one more null cell, which changes nothing.
            cells_.push_back({Bits(runtime_.meter)});
            calls_.push_back(frame_);
            frame_.first = frame_.current = cells_.size() - 1;
            return {code_.labels[label_cursor_], 0};
        default: break;
    }
    return place.following();
}

void PlainMachine::leave() {
    ended_ = calls_.empty();
    if (ended_) return;
    while (cells_.size() > frame_.first) cells_.pop_back();
    frame_ = calls_.back();
    frame_.place = frame_.place.following();
    calls_.pop_back();
}

void PlainMachine::require(bool condition) const {
    if (!condition) fault_at(code_, frame_.place);
}

}  // namespace bitloom::boolx
