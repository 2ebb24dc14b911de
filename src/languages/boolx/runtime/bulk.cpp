#include "languages/boolx/runtime/bulk.hpp"

#include <algorithm>

#include "ir/evaluate.hpp"

namespace bitloom::boolx {
namespace {

// A forward stream that has nothing left but what its own rounds append.
bool is_spent(const Stream& stream, const Cell& cell) {
    return !stream.backward && cell.length - cell.cursor < static_cast<std::uint64_t>(stream.reach);
}

bool is_aligned(const Stream& stream, const Cell& cell, int offset) {
    return !stream.backward && (cell.cursor + offset) % 64 == 0;
}

bool reads_in_place(const Stream& stream, const Cell& cell, int offset) {
    return is_aligned(stream, cell, offset) && !is_spent(stream, cell);
}

bool stands_still(const Stream& stream, const Cell& cell) { return stream.stops && is_spent(stream, cell); }

bool writes_in_place(const Stream& stream, const Cell& cell) {
    return stream.write && is_aligned(stream, cell, *stream.write) && !stands_still(stream, cell);
}

// Where the 64 * `words` bits start that so many words of rounds have at this offset.
std::uint64_t lowest_position(const Stream& stream, const Cell& cell, int offset, std::uint64_t words) {
    return cell.cursor + offset - (stream.backward ? 64 * words - 1 : 0);
}

void reverse_all_bits(std::span<std::uint64_t> words) {
    std::reverse(words.begin(), words.end());
    for (std::uint64_t& word : words) word = ir::reverse_bits(word);
}

void gather(const Stream& stream, const Cell& cell, int offset, std::span<std::uint64_t> into) {
    const std::uint64_t at = lowest_position(stream, cell, offset, into.size());
    const std::uint64_t shift = at % 64;
    const auto stored = Heap::words_of(cell).first(words_for(cell.length));
    const auto from = stored.subspan(std::min<std::size_t>(at / 64, stored.size()));
    const std::size_t pairs = from.empty() ? 0 : std::min(from.size() - 1, into.size());
    for (std::size_t i = 0; i < pairs; ++i) into[i] = from[i] >> shift | from[i + 1] << 1U << (63 - shift);
    std::fill(into.begin() + static_cast<std::ptrdiff_t>(pairs), into.end(), 0);
    if (pairs < into.size() && !from.empty()) into[pairs] = from[pairs] >> shift;
    if (stream.backward) reverse_all_bits(into);
}

void scatter(const Stream& stream, const Cell& cell, std::span<std::uint64_t> from, std::uint64_t* words) {
    if (stream.backward) reverse_all_bits(from);
    const std::uint64_t at = lowest_position(stream, cell, *stream.write, from.size());
    const std::uint64_t shift = at % 64;
    const std::uint64_t below = (std::uint64_t{1} << shift) - 1;
    std::uint64_t* into = words + at / 64;
    std::uint64_t carried = *into & below;
    for (const std::uint64_t word : from) {
        *into++ = carried | word << shift;
        carried = word >> 1U >> (63 - shift);
    }
    if (shift != 0) *into = (*into & ~below) | carried;
}

}  // namespace

std::uint64_t* WideHeap::scratch(std::size_t lane) {
    scratch_.resize((inputs.size() + outputs.size()) * scratch_words);
    return &scratch_[lane * scratch_words];
}

// As many whole words as pass before any stream comes to an end.
std::uint64_t WideHeap::words_ahead(const BulkPlan& plan) {
    std::uint64_t words = 1 << 14;
    std::uint64_t longest = 0;
    for (const Stream& stream : plan.streams) {
        const Cell& cell = cell_of(stream.slot);
        const auto behind = static_cast<std::uint64_t>(-stream.lowest);
        const auto ahead = static_cast<std::uint64_t>(stream.highest);
        if (cell.cursor < behind) return 0;
        if (stream.backward) {
            words = std::min(words, (cell.cursor - behind + 1) / 64);
        } else if (!is_spent(stream, cell)) {
            words = std::min(words, (std::max(cell.length - cell.cursor, ahead) - ahead) / 64);
        }
        bool copies = stream.write && !writes_in_place(stream, cell);
        for (const Tap& tap : plan.taps) {
            copies = copies || (tap.slot == stream.slot && !tap.presence && !reads_in_place(stream, cell, tap.offset));
        }
        if (copies) words = std::min<std::uint64_t>(words, scratch_words);
        longest = std::max(longest, cell.length);
    }
    // A loop that only appends may stop at any moment, so it gets no more room than it has filled.
    return std::min(words, words_for(longest));
}

std::uint64_t WideHeap::begin_bulk(const BulkPlan& plan) {
    const std::uint64_t words = words_ahead(plan);
    if (words == 0) return 0;
    runtime.meter.spend(4 * words);
    for (std::size_t s = 0; s < plan.streams.size(); ++s) {
        const Stream& stream = plan.streams[s];
        Cell& cell = cell_of(stream.slot);
        save_window(cell, cell.cursor / 64);
        if (writes_in_place(stream, cell)) {
            // With a word to spare for the rest of the value, which is likely to follow.
            const std::uint64_t first = (cell.cursor + *stream.write) / 64;
            outputs[s] = ir::address_of(own_words(cell, first + words + 2) + first);
        } else if (stream.write) {
            outputs[s] = ir::address_of(scratch(inputs.size() + s));
        }
        for (std::size_t t = 0; t < plan.taps.size(); ++t) {
            const Tap& tap = plan.taps[t];
            if (tap.slot != stream.slot) continue;
            if (tap.presence) {
                inputs[t] = is_spent(stream, cell) ? 0 : -1;
            } else if (reads_in_place(stream, cell, tap.offset)) {
                inputs[t] = ir::address_of(&words_of(cell)[(cell.cursor + tap.offset) / 64]);
            } else {
                gather(stream, cell, tap.offset, {scratch(t), static_cast<std::size_t>(words)});
                inputs[t] = ir::address_of(scratch(t));
            }
        }
    }
    return words;
}

void WideHeap::end_bulk(const BulkPlan& plan, std::uint64_t words) {
    for (std::size_t s = 0; s < plan.streams.size() && words > 0; ++s) {
        const Stream& stream = plan.streams[s];
        Cell& cell = cell_of(stream.slot);
        if (stands_still(stream, cell)) continue;
        const bool written = writes_in_place(stream, cell);
        const std::uint64_t cursor = stream.backward ? cell.cursor - 64 * words : cell.cursor + 64 * words;
        const std::uint64_t length = stream.backward ? cell.length : std::max(cell.length, cursor + stream.reach - 1);

        std::uint64_t filled = words_for(cell.length);
        if (written) filled = std::max(filled, (cursor + *stream.write) / 64);
        if (filled < words_for(length))
            std::fill_n(own_words(cell, words_for(length)) + filled, words_for(length) - filled, 0);
        cell.length = length;
        if (stream.write && !written) {
            scatter(stream, cell, {scratch(inputs.size() + s), static_cast<std::size_t>(words)},
                    own_words(cell, words_for(length)));
        }
        cell.cursor = cursor;
        if (stream.cut) cell.length = cursor + 1 + *stream.cut;
        load_window(cell);
        if (stream.cut && cell.length % 64 != 0) cell.word &= (std::uint64_t{1} << cell.length % 64) - 1;
    }
}

std::uint64_t WideHeap::walk_table(const StateTable& table, std::uint64_t state, unsigned rounds) {
    const std::uint64_t step_mask = (1U << table.rounds) - 1;
    std::array<std::uint64_t, StateTable::most_bits> states{};
    for (unsigned done = 0; done < rounds; done += table.rounds) {
        std::uint64_t index = 0;
        for (std::size_t i = 0; i < table.inputs.size(); ++i)
            index |= (table_inputs[i] >> done & step_mask) << (i * table.rounds);
        const std::uint64_t step = table.steps[256 * state + index];
        for (std::size_t i = 0; i < table.variables.size(); ++i) states[i] |= (step >> 8 * i & 0xFFU) << done;
        state = step >> 56U;
    }
    table_states = states;
    return state;
}

}  // namespace bitloom::boolx
