#include "languages/boolx/compiler/interpreter.hpp"

#include <algorithm>
#include <bit>

#include "runtime/ranges.hpp"

namespace bitloom::boolx {

Interpreter::Interpreter(const Code& code, Runtime& runtime, const Tuning& tuning)
    : heap(runtime, tuning),
      profile(code, runtime.meter),
      continuations(1, runtime.meter),
      code_(code),
      own_continuations_(runtime.meter) {
    heap.fuel = tuning.fuel_per_fill;
}

[[gnu::flatten]] std::optional<engines::Guest::Arrival> Interpreter::run() {
    Meter& meter = heap.runtime.meter;
    Place place = at_label_ ? place_.following() : place_;
    for (std::int64_t work = 0;; ++work) {
        meter.spend();
        const Op op = code_.commands[place.command].op;
        switch (op) {
            case Op::if_one:
            case Op::if_null: {
                const Cell& cell = current();
                const bool holds =
                    op == Op::if_one ? (cell.word >> cell.cursor % 64 & 1U) != 0 : cell.cursor == cell.length;
                place = holds ? Code::when_true(place) : code_.when_false(place);
                break;
            }
            case Op::second_else: fault_at(code_, place);
            case Op::otherwise:
                if (place.open == 0) fault_at(code_, place);
                place = code_.after_else(place);
                break;
            case Op::end_if: {
                if (place.open == 0) fault_at(code_, place);
                const std::uint32_t count = std::min(code_.repeats(place.command), place.open);
                place = {place.command + count, place.open - count};
                break;
            }
            case Op::next_cell:
            case Op::previous_cell:
            case Op::first_cell: place = move(place, op); break;
            case Op::next_label:
            case Op::previous_label:
            case Op::first_label: place = select_label(place, op); break;
            case Op::label:
                if (place.open == 0) {
                    place_ = place;
                    return arrive(work);
                }
                place = place.following();
                break;
            case Op::jump:
            case Op::call:
                if (code_.labels.empty()) fault_at(code_, place);
                if (op == Op::call) call_from(place);
                place = {code_.labels[static_cast<std::size_t>(heap.label_cursor)], 0};
                break;
            case Op::leave:
            case Op::end_of_file: {
                const std::optional<Place> after = leave();
                if (!after) return std::nullopt;
                place = *after;
                break;
            }
            default: work_on_cell(place, op); place = place.following();
        }
    }
}

Situation Interpreter::situation() const {
    const auto capped = [](std::int64_t number) {
        return static_cast<std::int32_t>(std::min<std::int64_t>(number, INT32_MAX));
    };
    return {static_cast<LabelCursor>(heap.label_cursor), capped((heap.pointer - heap.first) / cell_bytes),
            capped(heap.queue_length())};
}

engines::Guest::Arrival Interpreter::arrive(std::int64_t work) {
    constexpr std::int64_t own_work = 4;
    auto label = static_cast<std::uint32_t>(heap.label_cursor);
    if (code_.labels[label] != place_.command)
        label = static_cast<std::uint32_t>(ranges::lower_bound(code_.labels, place_.command) - code_.labels.begin());
    LabelProfile& seen = profile.labels[label];
    seen.habit.see(situation());
    seen.arrivals += seen.arrivals < UINT32_MAX ? 1 : 0;
    seen.has_long_values = std::exchange(met_long_value_, false) || seen.has_long_values;
    at_label_ = true;
    return {label, work + own_work, work + own_work};
}

Place Interpreter::move(Place place, Op op) {
    const std::uint32_t count = std::min(code_.repeats(place.command), heap.tuning.longest_move);
    if (op == Op::next_cell) {
        heap.pointer += count * cell_bytes;
        if (heap.pointer >= heap.top) heap.extend(heap.pointer - heap.first + cell_bytes);
    } else if (op == Op::previous_cell && heap.pointer - heap.first >= count * cell_bytes) {
        heap.pointer -= count * cell_bytes;
    } else {
        heap.pointer = heap.first;
        profile.irregular[place.command] = true;
    }
    return {place.command + count, place.open};
}

Place Interpreter::select_label(Place place, Op op) {
    if (code_.labels.empty()) fault_at(code_, place);
    const std::int64_t count = code_.repeats(place.command);
    std::int64_t& cursor = heap.label_cursor;
    const std::int64_t room = op == Op::next_label ? std::ssize(code_.labels) - 1 - cursor : cursor;
    if (op != Op::first_label && count > room)
        fault_at(code_, {place.command + static_cast<std::uint32_t>(room), place.open});
    cursor = op == Op::first_label ? 0 : cursor + (op == Op::next_label ? count : -count);
    return {code_.commands[place.command].stop, place.open};
}

void Interpreter::move_cursor(Cell& cell, std::uint64_t to) {
    const std::uint64_t window = std::exchange(cell.cursor, to) / 64;
    if (to / 64 != window) heap.slide(cell, window);
}

void Interpreter::work_on_cell(Place place, Op op) {
    Cell& cell = current();
    const std::uint64_t bit = std::uint64_t{1} << cell.cursor % 64;
    switch (op) {
        case Op::next_bit:
            cell.length = std::max(cell.length, cell.cursor + 1);
            move_cursor(cell, cell.cursor + 1);
            break;
        case Op::previous_bit: move_cursor(cell, cell.cursor - std::min<std::uint64_t>(cell.cursor, 1)); break;
        case Op::first_bit: move_cursor(cell, 0); break;
        case Op::set_zero:
        case Op::set_one:
            cell.word = op == Op::set_one ? cell.word | bit : cell.word & ~bit;
            cell.length = std::max(cell.length, cell.cursor + 1);
            break;
        case Op::truncate: cell = {cell.word & (bit - 1), cell.cursor, cell.cursor, cell.store}; break;
        case Op::clear: cell = {0, 0, 0, cell.store}; break;
        case Op::print:
            heap.runtime.output.put(static_cast<std::uint8_t>(cell.cursor < 64 ? cell.word : Heap::words_of(cell)[0]));
            break;
        case Op::read: {
            const int byte = heap.runtime.input.get();
            const auto word = static_cast<std::uint64_t>(std::max(byte, 0));
            cell = {word, byte == Input::end_of_input ? 0 : static_cast<std::uint64_t>(std::bit_width(word | 1U)), 0,
                    cell.store};
            break;
        }
        case Op::enqueue:
            heap.arrange_queue(Heap::in_ring);
            heap.push({cell.length < 64 ? static_cast<std::int64_t>(cell.word) : heap.share(cell), cell.length});
            break;
        default: {
            heap.arrange_queue(Heap::in_ring);
            if (heap.queue_length() == 0) fault_at(code_, place);
            const auto [bits, length] = heap.pop();
            cell = {static_cast<std::uint64_t>(bits), length, 0, cell.store};
            if (length >= 64) heap.adopt(cell, bits);
        }
    }
    if (cell.length >= 64) profile.irregular[place.command] = met_long_value_ = true;
}

void Interpreter::call_from(Place place) {
    const auto [known, added] =
        own_continuations_.try_emplace(std::uint64_t{place.open} << 32U | place.command, continuations.size());
    if (added) continuations.push_back(place);
    heap.open_frame(known->second);
}

void Interpreter::see_return(std::uint32_t call) { profile.returns[call].see(situation()); }

std::optional<Place> Interpreter::leave() {
    const std::uint64_t continuation = heap.running().record().continuation;
    if (continuation == 0) return std::nullopt;
    const Place call = continuations[static_cast<std::size_t>(continuation)];
    heap.close_frame();
    see_return(call.command);
    return call.following();
}

}  // namespace bitloom::boolx
