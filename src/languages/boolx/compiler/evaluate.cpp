#include "languages/boolx/compiler/evaluate.hpp"

#include <algorithm>

namespace bitloom::boolx {
namespace {

using ir::Value;

// `start` is the number of rounds times 256, plus the state.
constexpr ir::Helper walk_table{
    .name = "walk_table",
    .function = [](ir::Context& context, std::int64_t plan, std::int64_t start) -> std::int64_t {
        auto& heap = static_cast<WideHeap&>(context);
        heap.walk_table(heap.plan(plan).circuit.table, start % 256, static_cast<unsigned>(start / 256));
        return 0;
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

void walk(const NumberedPlan& plan, const std::vector<Value>& signals, const std::vector<Value>& variables,
          Value rounds, ir::Builder& builder, const WideHeap& heap) {
    const StateTable& table = plan.bulk.circuit.table;
    for (std::size_t i = 0; i < table.inputs.size(); ++i)
        builder.assign(builder.member(heap.table_inputs[i]), signals[table.inputs[i]]);
    Value start = rounds << 8;
    for (std::size_t i = 0; i < table.variables.size(); ++i) start = start | variables[table.variables[i]] << i;
    builder.call(walk_table, plan.number, start);
}

Value toggled(Value state, Value keeps, Value flips) {
    compose_rounds(keeps, flips);
    return flips ^ (keeps & -state);
}

}  // namespace

std::vector<Value> evaluate(const NumberedPlan& plan, const std::vector<Value>& variables, Value rounds,
                            ir::Builder& builder, const WideHeap& heap) {
    using Kind = Signal::Kind;
    std::vector<Value> signals;
    Value sum;
    const auto word_of = [&](const Signal& signal) -> Value {
        if (signal.kind == Kind::zero) return 0;
        if (signal.kind == Kind::sum) return sum;  // it directly follows its carry
        const Value a = signals[signal.a];
        const Value b = signals[signal.b];
        if (signal.is_gate()) return gate(signal.kind, a, b);
        const Value before = variables[signal.variable];
        switch (signal.kind) {
            case Kind::input: return before;
            case Kind::constant: return -before;
            case Kind::carry: sum = a + b + before; return sum ^ (a ^ b);
            case Kind::tabled: {
                const std::vector<std::size_t>& bits = plan.bulk.circuit.table.variables;
                const auto bit = std::find(bits.begin(), bits.end(), signal.variable) - bits.begin();
                if (bit == 0) walk(plan, signals, variables, rounds, builder, heap);
                return builder.copy(builder.member(heap.table_states[bit]));
            }
            default: return toggled(before, a, b) << 1 | before;
        }
    };
    for (const Signal& signal : plan.bulk.circuit.signals) signals.push_back(word_of(signal));
    return signals;
}

}  // namespace bitloom::boolx
