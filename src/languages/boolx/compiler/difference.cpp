#include "languages/boolx/compiler/difference.hpp"

#include <algorithm>

namespace bitloom::boolx {
namespace {

bool has_bits(const Cell& cell, const Bits& bits) {
    if (cell.length != bits.length()) return false;
    const auto stored = Heap::words_of(cell);
    for (std::size_t i = 0; i < bits.words().size(); ++i) {
        const std::uint64_t word = bits.words()[i];
        if (i == cell.cursor / 64 ? cell.word != word : i >= stored.size() || stored[i] != word) return false;
    }
    return true;
}

bool has_bits(const QueueEntry& entry, const Bits& bits) {
    const auto word = static_cast<std::uint64_t>(entry.bits);
    // With its cursor far off, all of a long value's words are in its store.
    return has_bits(entry.length < 64 ? Cell{word, entry.length, 0, 0} : Cell{0, entry.length, UINT64_MAX, entry.bits},
                    bits) &&
           (entry.length > 0 || word == 0);
}

// Of the plain machine's frame at this depth. Either side may have more null cells than the other.
std::optional<std::size_t> differing_cell(const Heap::Frame& ours, const PlainMachine& plain, std::size_t depth) {
    const std::size_t first = plain.frame_at(depth).first;
    const std::size_t count = (depth == plain.depth() ? plain.cells().size() : plain.frame_at(depth + 1).first) - first;
    const auto differs = [&](std::size_t nth) {
        const Cell cell = nth < ours.cells.size() ? ours.cells[nth] : Cell{};
        if (nth >= count) return cell.length != 0;
        const auto& [bits, cursor] = plain.cells()[first + nth];
        return cell.cursor != cursor || !has_bits(cell, bits);
    };
    if (differs(ours.current)) return ours.current;  // the likeliest
    for (std::size_t nth = 0; nth < std::max(count, ours.cells.size()); ++nth) {
        if (differs(nth)) return nth;
    }
    return std::nullopt;
}

}  // namespace

std::optional<Difference> difference_between(const Interpreter& ours, const PlainMachine& plain, const Code& code) {
    const Heap& heap = ours.heap;
    const auto call_of = [&](const Heap::Frame& frame) {
        return ours.continuations.at(static_cast<std::size_t>(frame.record().continuation));
    };
    // The plain machine takes no step for a return at the end of the file.
    std::optional<Heap::Frame> frame = heap.running();
    Place place = ours.place();
    for (; code.commands[place.command].op == Op::end_of_file && frame->caller(); frame = frame->caller())
        place = call_of(*frame).following();

    int agreed = 0;
    const auto at = [&](std::string_view part, auto index) {
        return Difference{part, static_cast<std::int64_t>(index), agreed};
    };
    for (std::size_t depth = plain.depth() + 1; depth-- > 0; frame = frame->caller()) {
        if (!frame) return at("the call at depth", depth);
        const PlainMachine::Frame& theirs = plain.frame_at(depth);
        if (place.command != theirs.place.command) return at("command", place.command);
        ++agreed;
        if (place.open != theirs.place.open) return at("the count of open conditions", place.open);
        if (frame->current != theirs.current - theirs.first) return at("the current cell", frame->current);
        if (heap.label_cursor != plain.label_cursor()) return at("the label cursor", heap.label_cursor);
        if (heap.queue().size() != plain.queue().size()) return at("the queue's length", heap.queue_length());
        ++agreed;
        if (const auto cell = differing_cell(*frame, plain, depth)) return at("cell", *cell);
        place = call_of(*frame);
    }
    if (frame) return at("the depth of calls", plain.depth());
    ++agreed;
    for (std::size_t nth = 0; nth < plain.queue().size(); ++nth) {
        if (!has_bits(heap.queue()[nth], plain.queue()[nth])) return at("queued value", nth);
    }
    ++agreed;
    if (const auto broken = heap.broken_invariant()) return at(*broken, 0);
    return std::nullopt;
}

}  // namespace bitloom::boolx
