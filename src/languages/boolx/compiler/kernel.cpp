#include "languages/boolx/compiler/kernel.hpp"

#include "languages/boolx/compiler/evaluate.hpp"

namespace bitloom::boolx {
namespace {

using ir::Value;

class KernelEmitter {
public:
    KernelEmitter(const Circuit& circuit, const NumberedPlan& plan, const std::vector<Value>& state,
                  const KernelRun& run, ir::Builder& builder, const WideHeap& heap)
        : circuit_(circuit),
          plan_(plan),
          state_(state),
          run_(run),
          builder_(builder),
          heap_(heap),
          steady_exit_(circuit.table.steps.empty() && is_steady(circuit.exit)) {
        for (std::size_t i = 0; i < plan.bulk.taps.size(); ++i) {
            if (!state[i].exists() && !plan.bulk.taps[i].presence)
                inputs_.push_back({i, builder.copy(builder.member(heap.inputs[i]))});
        }
        for (std::size_t i = 0; i < plan.bulk.streams.size(); ++i) {
            if (plan.bulk.streams[i].write)
                outputs_.push_back({circuit.outputs[i], builder.copy(builder.member(heap.outputs[i]))});
        }
    }

    void run() {
        constexpr int unrolled = 4;
        constexpr std::size_t few_signals = 40;
        if (steady_exit_) stop_at_exit(evaluate_word(state_, 0));
        if (steady_exit_ && inputs_.empty() && outputs_.empty() && changing_state().empty()) {
            return builder_.assign(run_.done, run_.words);  // all words are alike, as in a scan to the end
        }
        if (steady_exit_ && circuit_.signals.size() <= few_signals) loop(unrolled);
        loop(1);
    }

private:
    struct Array {
        std::size_t index;  // the variable that it gives, or the signal that it takes
        Value address;
    };

    // Whether the signal is the same in all the words of a run, as an exit at the end of a value is.
    bool is_steady(std::size_t index) const {
        std::vector<bool> steady;
        for (const Signal& signal : circuit_.signals) {
            if (signal.kind == Signal::Kind::input) {
                steady.push_back(plan_.bulk.taps[signal.variable].presence);
            } else {
                steady.push_back(signal.is_gate()
                                     ? steady[signal.a] && steady[signal.b]
                                     : signal.kind == Signal::Kind::zero || signal.kind == Signal::Kind::constant);
            }
        }
        return steady[index];
    }

    std::vector<std::size_t> changing_state() const {
        std::vector<std::size_t> variables;
        for (const Signal& signal : circuit_.signals) {
            if (signal.is_changing_state()) variables.push_back(signal.variable);
        }
        return variables;
    }

    Evaluation evaluate_word(std::vector<Value> variables, int word) {
        for (std::size_t i = 0; i < plan_.bulk.taps.size(); ++i) {
            if (!state_[i].exists()) variables[i] = builder_.member(heap_.inputs[i]);
        }
        for (const auto& [variable, address] : inputs_) variables[variable] = builder_.copy(address.apart_at(8 * word));
        return evaluate(circuit_, plan_, variables, 64, builder_, heap_);
    }

    void stop_at_exit(const Evaluation& word) { builder_.branch(word.signals[circuit_.exit] != 0, run_.stop); }

    // Takes `stride` words at a time, for as long as that many are left.
    void loop(int stride) {
        const Value last = builder_.copy(run_.words - stride);
        builder_.when(last >= run_.done, [&] {
            const ir::Label again = builder_.label();
            builder_.place(again);
            std::vector<Value> state = state_;
            for (int i = 0; i < stride; ++i) {
                const Evaluation word = evaluate_word(state, i);
                if (!steady_exit_) stop_at_exit(word);
                for (const auto& [signal, address] : outputs_)
                    builder_.assign(address.apart_at(8 * i), word.signals[signal]);
                state = word.state_after;
            }
            for (const std::size_t variable : changing_state()) builder_.assign(state_[variable], state[variable]);
            for (const auto* arrays : {&inputs_, &outputs_}) {
                for (const Array& array : *arrays) builder_.update(array.address, ir::Op::add, 8 * stride);
            }
            builder_.update(run_.done, ir::Op::add, stride);
            builder_.branch(last >= run_.done, again);
        });
    }

    const Circuit& circuit_;
    const NumberedPlan& plan_;
    const std::vector<Value>& state_;
    const KernelRun& run_;
    ir::Builder& builder_;
    const WideHeap& heap_;
    bool steady_exit_;
    std::vector<Array> inputs_;
    std::vector<Array> outputs_;
};

}  // namespace

void emit_kernel(const Circuit& circuit, const NumberedPlan& plan, const std::vector<Value>& state,
                 const KernelRun& run, ir::Builder& builder, const WideHeap& heap) {
    KernelEmitter(circuit, plan, state, run, builder, heap).run();
}

}  // namespace bitloom::boolx
