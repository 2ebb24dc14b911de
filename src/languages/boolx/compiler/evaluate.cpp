#include "languages/boolx/compiler/evaluate.hpp"

#include <algorithm>

namespace bitloom::boolx {
namespace {

using ir::Value;

// `start` is the number of rounds times 256, plus the state.
constexpr ir::Helper walk_table{.name = "walk_table",
                                .function =
                                    [](ir::Context& context, std::int64_t plan, std::int64_t start) {
                                        auto& heap = static_cast<WideHeap&>(context);
                                        return static_cast<std::int64_t>(heap.walk_table(
                                            heap.plan(plan).table, start % 256, static_cast<unsigned>(start / 256)));
                                    },
                                .touches_cells = false};

Value gate(Signal::Kind kind, Value a, Value b) {
    switch (kind) {
        case Signal::Kind::inverse: return ~a;
        case Signal::Kind::conjunction: return a & b;
        case Signal::Kind::disjunction: return a | b;
        case Signal::Kind::difference: return and_not(a, b);
        default: return a ^ b;
    }
}

// Each round turns the state into (state & keeps) ^ flips. Two such steps make another, so composing neighbours six
// times over gives every round the effect of all up to it. Returns the state after each round.
Value toggled(Value state, Value keeps, Value flips) {
    for (int distance = 1; distance < 64; distance *= 2) {
        flips = flips ^ (keeps & flips << distance);
        keeps = and_not(keeps, ~keeps << distance);
    }
    return flips ^ (keeps & -state);
}

// Returns the state after the last round.
Value walk(const NumberedPlan& plan, const std::vector<Value>& signals, const std::vector<Value>& variables,
           Value rounds, ir::Builder& builder, const WideHeap& heap) {
    const StateTable& table = plan.bulk.table;
    for (std::size_t i = 0; i < table.inputs.size(); ++i)
        builder.assign(builder.member(heap.table_inputs[i]), signals[table.inputs[i]]);
    Value start = rounds << 8;
    for (std::size_t i = 0; i < table.variables.size(); ++i) start = start | variables[table.variables[i]] << i;
    return builder.call(walk_table, plan.number, start);
}

}  // namespace

Evaluation evaluate(const Circuit& circuit, const NumberedPlan& plan, const std::vector<Value>& variables, Value rounds,
                    ir::Builder& builder, const WideHeap& heap) {
    using Kind = Signal::Kind;
    Evaluation result{{}, variables};
    std::vector<Value>& signals = result.signals;
    Value walked;
    ir::Builder::Sum sum;
    const auto word_of = [&](const Signal& signal) -> Value {
        if (signal.kind == Kind::zero) return 0;
        if (signal.kind == Kind::sum) return sum.low;  // it directly follows its carry
        const Value a = signals[signal.a];
        const Value b = signals[signal.b];
        if (signal.is_gate()) return gate(signal.kind, a, b);
        const Value before = variables[signal.variable];
        Value& after = result.state_after[signal.variable];
        switch (signal.kind) {
            case Kind::input: return before;
            case Kind::constant: return -before;
            case Kind::carry: {
                sum = builder.add_with_carry(a, b, before);
                after = sum.carry;
                return sum.low ^ (a ^ b);
            }
            case Kind::tabled: {
                const std::vector<std::size_t>& bits = plan.bulk.table.variables;
                const auto bit = std::find(bits.begin(), bits.end(), signal.variable) - bits.begin();
                if (!walked.exists()) walked = walk(plan, signals, variables, rounds, builder, heap);
                after = walked >> bit & 1;
                return builder.copy(builder.member(heap.table_states[bit]));
            }
            default: {
                const Value next = signal.kind == Kind::delay ? a : toggled(before, a, b);
                after = next >> 63;
                return next << 1 | before;
            }
        }
    };
    for (const Signal& signal : circuit.signals) signals.push_back(word_of(signal));
    return result;
}

}  // namespace bitloom::boolx
