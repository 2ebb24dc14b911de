#include "languages/boolx/runtime/bulk.hpp"

#include <algorithm>
#include <cassert>

#include "ir/evaluate.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::boolx {
namespace {

using Word = std::uint64_t;

// A forward stream that has nothing left but what its own rounds append.
bool is_spent(const Stream& stream, const Cell& cell) {
    return !stream.backward && cell.length - cell.cursor < static_cast<std::uint64_t>(stream.reach);
}

bool stands_still(const Stream& stream, const Cell& cell) { return stream.stops && is_spent(stream, cell); }

Word bits_below(std::uint64_t position) { return (Word{1} << position % 64) - 1; }

}  // namespace

// One call of run_bulk(). The cells keep their cursors and lengths until it is over.
class WideHeap::BulkRun {
public:
    BulkRun(WideHeap& heap, const BulkPlan& plan, const StateTable& table, const Schedule& schedule)
        : heap_(heap), plan_(plan), table_(table), schedule_(schedule), run_(heap.run_strip) {
        if (heap.strips_.size() < schedule.strips) {
            heap.strips_.resize(schedule.strips);
            heap.scratch_.resize(schedule.strips * strip_spacing() + 8);
        }
    }

    std::uint64_t run(std::uint64_t words, Variables& state) {
        for (const Schedule::Output& output : schedule_.outputs) make_room(output.stream, words);
        const std::size_t longest_strip = heap_.tuning.longest_strip;
        std::size_t count = schedule_.exit ? std::min(heap_.tuning.first_strip, longest_strip)
                                           : (needs_scratch() ? longest_strip : words);
        for (; done_ < words; done_ += count, count = std::min(2 * count, longest_strip)) {
            count = static_cast<std::size_t>(std::min<std::uint64_t>(count, words - done_));
            place_strips(count);
            Variables after = compute(count, state);
            if (const std::size_t regular = words_before_exit(count); regular < count) {
                if (regular == 0) break;
                after = compute(count = regular, state);
                words = done_ + count;
            }
            state = after;
            for (const Schedule::Output& output : schedule_.outputs) write(output, count);
        }
        for (std::size_t stream = 0; stream < plan_.streams.size() && done_ > 0; ++stream) advance(stream);
        return done_;
    }

private:
    // So that they fall into different cache sets.
    std::size_t strip_spacing() const { return heap_.tuning.longest_strip + 8; }

    bool is_aligned(std::size_t stream, int offset) {
        return !plan_.streams[stream].backward && (cell_of(stream).cursor + offset) % 64 == 0;
    }

    bool writes_in_place(const Schedule::Output& output) {
        return output.direct && written_[output.stream] != nullptr &&
               is_aligned(output.stream, *plan_.streams[output.stream].write);
    }

    // Whether any strip has its place outside the values.
    bool needs_scratch() {
        const auto reads_in_place = [&](const Schedule::Load& load) {
            return is_aligned(load.stream, plan_.taps[load.tap].offset) &&
                   !is_spent(plan_.streams[load.stream], cell_of(load.stream));
        };
        const auto is_output = [&](const Schedule::Operation& each) {
            return ranges::any_of(schedule_.outputs, [&](const Schedule::Output& output) {
                return output.from == each.out && writes_in_place(output);
            });
        };
        return !table_.steps.empty() || !ranges::all_of(schedule_.loads, reads_in_place) ||
               !ranges::all_of(schedule_.operations, is_output);
    }

    Cell& cell_of(std::size_t stream) { return heap_.cell_of(plan_.streams[stream].slot); }
    Word*& strip(std::size_t index) { return heap_.strips_[index]; }
    Word* scratch(std::size_t index) {
        return ir::pointer_to<Word>((ir::address_of(heap_.scratch_.data()) + 63) & -64) + index * strip_spacing();
    }

    // Where the bits start that a stream has at this offset in the next so many words of rounds.
    std::uint64_t position(std::size_t stream, int offset, std::uint64_t words) {
        const std::uint64_t start = cell_of(stream).cursor + offset;
        return plan_.streams[stream].backward ? start + 1 - 64 * (done_ + words) : start + 64 * done_;
    }

    void make_room(std::size_t index, std::uint64_t words) {
        const Stream& stream = plan_.streams[index];
        Cell& cell = cell_of(index);
        if (stands_still(stream, cell)) return;
        const std::uint64_t first = position(index, *stream.write, words) / 64;
        // With a word to spare for the rest of the value, which is likely to follow.
        written_[index] = heap_.own_words(cell, first + words + 2);
        for (std::uint64_t word = words_for(cell.length); word <= first; ++word) written_[index][word] = 0;
    }

    void place_strips(std::size_t count) {
        for (const Schedule::Operation& each : schedule_.operations) strip(each.out) = scratch(each.out);
        for (const Schedule::Load& load : schedule_.loads) strip(load.into) = read(load, count);
        for (const Schedule::Output& output : schedule_.outputs) {
            const std::uint64_t at = position(output.stream, *plan_.streams[output.stream].write, count);
            if (writes_in_place(output)) strip(output.from) = written_[output.stream] + at / 64;
        }
    }

    Word* read(const Schedule::Load& load, std::size_t count) {
        const Cell& cell = cell_of(load.stream);
        const bool backward = plan_.streams[load.stream].backward;
        const std::uint64_t at = position(load.stream, plan_.taps[load.tap].offset, count);
        const std::uint64_t shift = at % 64;
        assert(words_of(cell).size() >= words_for(cell.length));
        const auto stored = words_of(cell).first(words_for(cell.length));
        const auto from = stored.subspan(std::min<std::size_t>(at / 64, stored.size()));
        if (!backward && shift == 0 && from.size() >= count) return const_cast<Word*>(from.data());

        assert(count <= heap_.tuning.longest_strip);
        Word* const into = scratch(load.into);
        const std::size_t pairs = from.empty() ? 0 : std::min(from.size() - 1, count);
        if (pairs < count) {
            run_(StripOp::zeros, into, nullptr, nullptr, count, 0);
            const Word last = from.empty() ? 0 : from[pairs] >> shift;
            into[backward ? count - 1 - pairs : pairs] = backward ? ir::reverse_bits(last) : last;
        }
        if (pairs > 0) {
            run_(backward ? StripOp::mirror : StripOp::funnel, into + (backward ? count - pairs : 0), from.data(),
                 nullptr, pairs, shift);
        }
        return into;
    }

    Variables compute(std::size_t count, Variables state) {
        const auto perform = [&](std::span<const Schedule::Operation> operations) {
            for (const Schedule::Operation& each : operations) {
                const std::size_t first = each.last_word ? count - 1 : 0;
                const auto operand = [&](std::size_t index) {
                    return strip(each.op < StripOp::copy ? each.out : index) + first;
                };
                const Word after = run_(each.op, strip(each.out) + first, operand(each.a), operand(each.b),
                                        count - first, (state & each.state) != 0 ? 1 : 0);
                state = after != 0 ? state | each.state : state & ~each.state;
            }
        };
        perform(std::span(schedule_.operations).first(schedule_.before_table));
        if (!table_.steps.empty()) walk(count, state);
        perform(std::span(schedule_.operations).subspan(schedule_.before_table));
        return state;
    }

    void walk(std::size_t count, Variables& state) {
        const std::vector<std::size_t>& bits = table_.variables;
        std::uint64_t row = 0;
        for (std::size_t i = 0; i < bits.size(); ++i) {
            row |= (state >> bits[i] & 1U) << i;
            strip(schedule_.table_states + i) = scratch(schedule_.table_states + i);
        }
        for (std::size_t word = 0; word < count; ++word) {
            for (std::size_t i = 0; i < table_.inputs.size(); ++i)
                heap_.table_inputs[i] = strip(schedule_.table_inputs[i])[word];
            row = heap_.walk_table(table_, row, 64);
            for (std::size_t i = 0; i < bits.size(); ++i)
                strip(schedule_.table_states + i)[word] = heap_.table_states[i];
        }
        for (std::size_t i = 0; i < bits.size(); ++i)
            state = (state & ~(1U << bits[i])) | static_cast<Variables>(row >> i & 1U) << bits[i];
    }

    std::size_t words_before_exit(std::size_t count) {
        if (!schedule_.exit) return count;
        const Word* const exits = strip(*schedule_.exit);
        return static_cast<std::size_t>(std::find_if(exits, exits + count, [](Word word) { return word != 0; }) -
                                        exits);
    }

    void write(const Schedule::Output& output, std::size_t count) {
        if (written_[output.stream] == nullptr) return;
        const bool backward = plan_.streams[output.stream].backward;
        const std::uint64_t at = position(output.stream, *plan_.streams[output.stream].write, count);
        const std::uint64_t shift = at % 64;
        Word* const into = written_[output.stream] + at / 64;
        const Word* const from = strip(output.from);
        assert(at / 64 + count < words_of(cell_of(output.stream)).size());
        if (!backward && shift == 0) {
            if (from != into) run_(StripOp::copy, into, from, nullptr, count, 0);
            return;
        }
        const Word lowest = backward ? ir::reverse_bits(from[count - 1]) : from[0];
        const Word highest = backward ? ir::reverse_bits(from[0]) : from[count - 1];
        into[0] = (into[0] & bits_below(at)) | lowest << shift;
        run_(backward ? StripOp::mirror : StripOp::funnel, into + 1, from, nullptr, count - 1,
             backward ? shift : 64 - shift);
        if (shift != 0) into[count] = (into[count] & ~bits_below(at)) | highest >> (64 - shift);
    }

    void advance(std::size_t index) {
        const Stream& stream = plan_.streams[index];
        Cell& cell = cell_of(index);
        if (stands_still(stream, cell)) return;
        const std::uint64_t cursor = stream.backward ? cell.cursor - 64 * done_ : cell.cursor + 64 * done_;
        const std::uint64_t length = stream.backward ? cell.length : std::max(cell.length, cursor + stream.reach - 1);

        // The words that the value has gained hold anything, where they have not been written.
        std::uint64_t sound = 64 * words_for(cell.length);
        if (stream.write && !stream.backward) sound = std::max(sound, cursor + *stream.write);
        if (sound < 64 * words_for(length)) {
            Word* const words = heap_.own_words(cell, words_for(length));
            words[sound / 64] &= bits_below(sound);
            std::fill(words + sound / 64 + 1, words + words_for(length), 0);
        }
        cell.cursor = cursor;
        cell.length = stream.cut ? cursor + 1 + *stream.cut : length;
        load_window(cell);
        if (stream.cut && cell.length % 64 != 0) cell.word &= bits_below(cell.length);
    }

    WideHeap& heap_;
    const BulkPlan& plan_;
    const StateTable& table_;
    const Schedule& schedule_;
    RunStrip run_;
    std::array<Word*, Stream::most> written_{};  // by stream: its words, if it writes
    std::uint64_t done_ = 0;
};

// As many whole words as pass before any stream comes to an end.
std::uint64_t WideHeap::words_ahead(const BulkPlan& plan) {
    std::uint64_t words = tuning.longest_bulk;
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
        longest = std::max(longest, cell.length);
    }
    // A loop that only appends may stop at any moment, so it gets no more room than it has filled.
    return std::min(words, words_for(longest));
}

std::uint64_t WideHeap::run_bulk(BulkPlan& plan, Variables& state) {
    streak = 0;
    const std::uint64_t words = words_ahead(plan);
    if (words == 0) return 0;

    reclaim_if_grown();
    Variables variables = state;
    for (const Stream& stream : plan.streams) {
        Cell& cell = cell_of(stream.slot);
        save_window(cell, cell.cursor / 64);
        for (std::size_t i = 0; i < plan.taps.size(); ++i) {
            const Tap& tap = plan.taps[i];
            const bool blank =
                tap.presence ? is_spent(stream, cell) : !stream.backward && cell.cursor + tap.offset >= cell.length;
            if (tap.slot == stream.slot && !blank) variables |= 1U << i;
        }
    }
    const auto holds = [&](const auto& tie) { return (state >> tie.first & 1U) == (state >> tie.second & 1U); };
    const bool tied = plan.tied && ranges::all_of(plan.tied->ties, holds);
    const Circuit& circuit = tied ? *plan.tied : plan.circuit;
    std::vector<Schedule>& known = tied ? plan.tied_schedules : plan.schedules;
    auto schedule =
        std::find_if(known.begin(), known.end(), [&](const Schedule& each) { return each.serves(variables); });
    if (schedule == known.end()) {
        if (known.size() == tuning.most_schedules) known.clear();
        schedule = known.insert(known.end(), make_schedule(plan.streams, plan.taps, circuit, variables, tuning));
    }
    if (schedule->exits_at_once) return 0;

    const std::uint64_t done = BulkRun(*this, plan, circuit.table, *schedule).run(words, state);
    for (const auto& [kept, dropped] : circuit.ties)
        state = (state & ~(1U << dropped)) | (state >> kept & 1U) << dropped;
    runtime.meter.spend(done * (schedule->operations.size() + 1));
    streak = done == tuning.longest_bulk ? 1 : 0;
    return done;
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
