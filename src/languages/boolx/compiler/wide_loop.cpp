#include "languages/boolx/compiler/wide_loop.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>

#include "languages/boolx/compiler/evaluate.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::boolx {
namespace {

using ir::Label;
using ir::Value;

// Returns the state, with the number of words that were done above it.
constexpr ir::Helper run_bulk{"run_bulk", [](ir::Context& context, std::int64_t plan, std::int64_t start) {
                                  auto& heap = static_cast<WideHeap&>(context);
                                  auto state = static_cast<Variables>(start);
                                  const std::uint64_t words = heap.run_bulk(heap.plan(plan), state);
                                  return static_cast<std::int64_t>(words << Tap::most | state);
                              }};

std::string_view method_of(const Signal& state) {
    if (state.kind == Signal::Kind::carry) return state.a == state.b ? "a shift" : "a carry chain";
    return state.kind == Signal::Kind::toggle ? "a prefix scan" : "a table";
}

std::string summary(const WideLoop& loop) {
    std::string text = "word-wide loop:";
    for (const Stream& stream : loop.transducer.streams) {
        const char* const use = stream.cut ? "cuts" : "reads";
        text += fmt::format(" {} {}cell {}{},", stream.write ? "writes" : use, stream.slot.inlined ? "inlined " : "",
                            stream.slot.index, stream.backward ? " backward" : "");
    }
    std::string state;
    for (const Signal& signal : loop.circuit.signals) {
        if (!signal.is_changing_state()) continue;
        state += fmt::format("{} {}", state.empty() ? " state bits by" : ",", method_of(signal));
    }
    return text + (state.empty() ? " no state" : state) + (loop.tied ? ", or fewer if tied" : "");
}

class LoopEmitter {
public:
    LoopEmitter(const WideLoop& loop, const WideEntrances& entrances, const NumberedPlan& plan, ir::Builder& builder,
                Cells& cells, const WideHeap& heap)
        : loop_(loop.transducer),
          circuit_(loop.circuit),
          entrances_(entrances),
          heads_(entrances.heads),
          plan_(plan),
          builder_(builder),
          cells_(cells),
          heap_(heap) {}

    void run() {
        check_cells();
        if (entrances_.has_long_values) builder_.rarely(builder_.member(heap_.streak) != 0, [&] { bulk(); });
        window();
    }

private:
    // What is known of a stream's cursor at the head no longer holds once that has moved.
    Value cursor(Slot slot) {
        if (loop_.stream_at(slot) == nullptr) return cells_.get(slot, Field::cursor);
        return entrances_.peeled ? 0 : builder_.copy(cells_.memory(slot, Field::cursor));
    }
    Value length(Slot slot) { return cells_.get(slot, Field::length); }
    Value word(Slot slot) { return cells_.get(slot, Field::word); }
    void give_up_if(const ir::Test& test) { builder_.branch(test, heads_[0].plain); }

    void check_cells() {
        if (entrances_.expects_label) give_up_if(builder_.member(heap_.label_cursor) != *entrances_.label);
        if (loop_.leftmost < 0) give_up_if(cells_.address({false, loop_.leftmost}) < builder_.member(heap_.first));
        if (loop_.rightmost > 0)
            give_up_if(!below(cells_.address({false, loop_.rightmost}), builder_.member(heap_.top)));
        for (const FixedCell& fixed : loop_.fixed) {
            if (fixed.from_zero) give_up_if(cursor(fixed.slot) != 0);
            if (fixed.cut) give_up_if(length(fixed.slot) > fixed.bits);
        }
        for (const Stream& stream : loop_.streams) {
            if (stream.backward && stream.reach > 0)
                give_up_if(length(stream.slot) < cursor(stream.slot) + stream.reach);
            check_window(stream.slot);
        }
    }

    // Another head may count on a cursor being in the first window, since the ordinary code checks that on the way
    // there. window() keeps a cursor in the window that it starts in, and no such head is in a loop that has bulk().
    void check_window(Slot slot) {
        const auto is_near = [&](const WideHead& head) { return head.facts->of(slot).cursor != Fact::anywhere; };
        assert(!entrances_.has_long_values || ranges::none_of(heads_, [&](const WideHead& head) {
            return head.facts->of(slot).cursor == Fact::near;
        }));
        if (!is_near(heads_[0]) && ranges::any_of(heads_, is_near)) give_up_if(!below(cursor(slot), 64));
    }

    // By variable: 0 or 1 for the state, and nothing for the inputs. The first head's code is 0.
    std::vector<Value> load_state() {
        std::vector<Value> variables(circuit_.variables, 0);
        for (std::size_t i = 0; i < loop_.taps.size(); ++i) {
            const auto& [slot, offset, presence] = loop_.taps[i];
            if (loop_.stream_at(slot) != nullptr) {
                variables[i] = {};
            } else {
                const Value position = cursor(slot) + offset;
                variables[i] = presence ? as_bit(position < length(slot)) : word(slot) >> position & 1;
            }
        }
        return variables;
    }

    // Stores the state in its cells, and goes to its head by the given kind of label.
    void store_state(const std::vector<Value>& variables, Value rounds, Label WideHead::*entrance) {
        if (entrances_.label) {
            const Value label_cursor = builder_.member(heap_.label_cursor);
            builder_.assign(label_cursor, select(rounds == 0, label_cursor, *entrances_.label));
        }
        for (const Signal& signal : circuit_.signals) {
            if (!signal.is_changing_state() || signal.variable >= loop_.taps.size()) continue;
            const auto& [slot, offset, presence] = loop_.taps[signal.variable];
            const Value position = cursor(slot) + offset;
            const Value bit = variables[signal.variable];
            if (presence) {
                cells_.set(slot, Field::length, maximum(length(slot), (position + 1) & -bit));
            } else {
                cells_.set(slot, Field::word, and_not(word(slot), 1 << position) | bit << position);
            }
        }
        for (const FixedCell& fixed : loop_.fixed) {
            if (!fixed.cut) continue;
            Value present = 0;
            for (std::size_t i = 0; i < loop_.taps.size(); ++i) {
                if (loop_.taps[i].slot == fixed.slot && loop_.taps[i].presence) present = present + variables[i];
            }
            cells_.set(fixed.slot, Field::length, present);
        }

        Value code = 0;
        for (std::size_t i = loop_.taps.size(); i < variables.size(); ++i)
            code = code | variables[i] << (i - loop_.taps.size());
        // Each variable is masked to one bit, so the table has every code.
        assert(circuit_.head_codes.size() == std::size_t{1} << (variables.size() - loop_.taps.size()));
        std::vector<Label> labels(circuit_.head_codes.size(), heads_[0].*entrance);
        for (std::size_t i = 0; i < heads_.size(); ++i) labels[circuit_.head_codes[i]] = heads_[i].*entrance;
        builder_.dispatch(code, labels);
    }

    // The stream's bits at `offset` in the coming rounds, as far as its window has them.
    Value upcoming(const Stream& stream, int offset) {
        const Value position = cursor(stream.slot) + offset;
        return stream.backward ? compute(ir::Op::reverse, word(stream.slot) << ~position)
                               : word(stream.slot) >> position;
    }

    Value upcoming_presence(const Tap& tap) {
        Value left = length(tap.slot) - cursor(tap.slot) - tap.offset;
        if (tap.offset > 0) left = maximum(left, 0);
        return low_bits(-1, minimum(left, 63));
    }

    // How many rounds keep every stream inside its window: 0 to 63.
    Value rounds_in_window() {
        Value rounds;
        for (const Stream& stream : loop_.streams) {
            const Value position = cursor(stream.slot) & 63;
            if (stream.lowest < (stream.backward ? -1 : 0)) give_up_if(position < -stream.lowest);
            if (stream.highest > (stream.backward ? 0 : 1)) give_up_if(position > 63 - stream.highest);
            const Value room =
                stream.backward ? position + (stream.lowest + 1) : (position ^ 63) - std::max(stream.highest - 1, 0);
            rounds = rounds.exists() ? minimum(rounds, room) : room;
        }
        return rounds;
    }

    void advance(const Stream& stream, Value output, Value rounds) {
        const Slot slot = stream.slot;
        if (stream.write) {
            const Value position = cursor(slot) + *stream.write;
            const Value change = low_bits(output ^ upcoming(stream, *stream.write), rounds);
            cells_.set(
                slot, Field::word,
                word(slot) ^ (stream.backward ? compute(ir::Op::reverse, change) >> ~position : change << position));
        }
        Value moved = stream.backward ? cursor(slot) - rounds : cursor(slot) + rounds;
        if (stream.stops) {
            moved = minimum(moved, length(slot));
        } else if (stream.cut) {
            cells_.set(slot, Field::length, moved + (1 + *stream.cut));
            cells_.set(slot, Field::word, low_bits(word(slot), length(slot) & 63));
        } else if (!stream.backward) {
            cells_.set(slot, Field::length, maximum(length(slot), moved + (stream.reach - 1)));
        }
        cells_.set(slot, Field::cursor, moved);
    }

    // All the regular rounds that the current windows allow, without a loop.
    void window() {
        const Value room = rounds_in_window();
        std::vector<Value> variables = load_state();
        for (std::size_t i = 0; i < loop_.taps.size(); ++i) {
            const Tap& tap = loop_.taps[i];
            if (!variables[i].exists())
                variables[i] = tap.presence ? upcoming_presence(tap) : upcoming(*loop_.stream_at(tap.slot), tap.offset);
        }
        const std::vector<Value> signals = evaluate(plan_, variables, room + 1, builder_, heap_);
        const Value rounds = compute(ir::Op::trailing_zeros, signals[circuit_.exit] | 1 << room);

        const Stream& first = loop_.streams[0];
        const Value long_enough = first.backward ? cursor(first.slot) : Value(64);
        if (entrances_.has_long_values)
            builder_.rarely(rounds == room, [&] { builder_.assign(builder_.member(heap_.streak), long_enough >> 6); });
        const auto always_resizes = [](const Stream& stream) {
            return stream.cut || (!stream.backward && stream.reach > 1);
        };
        if (std::any_of(loop_.streams.begin(), loop_.streams.end(), always_resizes)) give_up_if(rounds == 0);

        for (std::size_t i = 0; i < loop_.streams.size(); ++i) {
            advance(loop_.streams[i], signals[circuit_.outputs[i]], rounds);
        }
        for (std::size_t i = 0; i < signals.size(); ++i) {
            if (circuit_.signals[i].is_changing_state())
                variables[circuit_.signals[i].variable] = signals[i] >> rounds & 1;
        }
        store_state(variables, rounds, &WideHead::plain);
    }

    // Whole words of long values, until one holds an exit or a value ends.
    void bulk() {
        std::vector<Value> state = load_state();
        Value start = 0;
        for (std::size_t i = 0; i < state.size(); ++i) start = state[i].exists() ? start | state[i] << i : start;
        const Value result = builder_.call(run_bulk, plan_.number, start);
        const Value words = result >> Tap::most;
        builder_.when(words != 0, [&] {
            for (std::size_t i = 0; i < state.size(); ++i) state[i] = result >> i & 1;
            store_state(state, words, &WideHead::wide);
        });
    }

    const Transducer& loop_;
    const Circuit& circuit_;
    const WideEntrances& entrances_;
    const std::vector<WideHead>& heads_;
    const NumberedPlan& plan_;
    ir::Builder& builder_;
    Cells& cells_;
    const WideHeap& heap_;
};

}  // namespace

void lower_wide_loop(const WideLoop& loop, const WideEntrances& entrances, std::deque<BulkPlan>& plans,
                     ir::Builder& builder, Cells& cells, const WideHeap& heap) {
    builder.comment(summary(loop));
    plans.push_back({loop.transducer.streams, loop.transducer.taps, loop.circuit, loop.tied});
    LoopEmitter(loop, entrances, {plans.back(), plans.size() - 1}, builder, cells, heap).run();
}

}  // namespace bitloom::boolx
