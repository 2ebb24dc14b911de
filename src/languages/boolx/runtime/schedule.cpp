#include "languages/boolx/runtime/schedule.hpp"

#include <algorithm>

#include "runtime/ranges.hpp"

namespace bitloom::boolx {
namespace {

class Scheduler {
public:
    Scheduler(const std::vector<Stream>& streams, const std::vector<Tap>& taps, const Circuit& circuit,
              Variables variables, const Tuning& tuning)
        : streams_(streams), taps_(taps), circuit_(circuit), variables_(variables), tuning_(tuning) {
        emit(StripOp::zeros);
        emit(StripOp::ones);
    }

    Schedule run() {
        for (const Signal& signal : circuit_.signals) signals_.push_back(strip_of(signal));
        const Strip exit = signals_[circuit_.exit];
        schedule_.exits_at_once = exit == all_ones;
        if (exit != all_zeros) schedule_.exit = exit;
        for (std::size_t stream = 0; stream < streams_.size(); ++stream) {
            if (!streams_[stream].write) continue;
            // Another output may overwrite a load that is read in place.
            Strip from = signals_[circuit_.outputs[stream]];
            const auto overwritten = [&](const Load& load) { return load.into == from && streams_[load.stream].write; };
            if (std::any_of(schedule_.loads.begin(), schedule_.loads.end(), overwritten))
                from = emit(StripOp::copy, from, from);
            schedule_.outputs.push_back({stream, from, false});
        }
        keep_needed();
        for (Schedule::Output& output : schedule_.outputs)
            output.direct = tuning_.direct_outputs && may_be_direct(output);
        return std::move(schedule_);
    }

private:
    using Strip = Schedule::Strip;
    using Load = Schedule::Load;
    using Operation = Schedule::Operation;
    using Kind = Signal::Kind;

    static constexpr Strip all_zeros = 0;
    static constexpr Strip all_ones = 1;
    static bool is_constant(Strip strip) { return strip <= all_ones; }

    Strip emit(StripOp op, Strip a = 0, Strip b = 0, Variables state = 0) {
        for (const Operation& each : schedule_.operations) {
            if (each.op == op && each.a == a && each.b == b && each.state == state) return each.out;
        }
        schedule_.operations.push_back({op, schedule_.strips, a, b, state});
        return schedule_.strips++;
    }

    // Null unless that is how the strip is made.
    const Operation* made_by(StripOp op, Strip strip) const {
        const auto found = ranges::find(schedule_.operations, strip, &Operation::out);
        return found != schedule_.operations.end() && found->op == op ? &*found : nullptr;
    }

    Strip ask(Variables variable) {
        schedule_.asked |= variable;
        schedule_.answers |= variables_ & variable;
        return (variables_ & variable) != 0 ? all_ones : all_zeros;
    }

    Strip strip_of(const Signal& signal) {
        if (signal.kind == Kind::zero) return all_zeros;
        const Strip a = signals_[signal.a];
        const Strip b = signals_[signal.b];
        const Variables variable = 1U << signal.variable;
        switch (signal.kind) {
            case Kind::input: return ask(variable) == all_zeros ? all_zeros : input(signal.variable);
            case Kind::inverse: return gate(StripOp::exclusion, a, all_ones);
            case Kind::conjunction: return gate(StripOp::conjunction, a, b);
            case Kind::disjunction: return gate(StripOp::disjunction, a, b);
            case Kind::difference: return gate(StripOp::difference, a, b);
            case Kind::exclusion: return gate(StripOp::exclusion, a, b);
            case Kind::sum: return sum_;
            case Kind::constant: return ask(variable);
            case Kind::carry: return carry(a, b, variable);
            case Kind::toggle: return toggle(a, b, variable);
            default: return tabled(signal.variable);
        }
    }

    Strip input(std::size_t tap) {
        if (taps_[tap].presence) return all_ones;
        std::size_t stream = 0;
        while (streams_[stream].slot != taps_[tap].slot) ++stream;
        schedule_.loads.push_back({tap, stream, schedule_.strips});
        return schedule_.strips++;
    }

    Strip gate(StripOp op, Strip a, Strip b) {
        if (op == StripOp::difference) {
            if (a == b || a == all_zeros || b == all_ones) return all_zeros;
            return b == all_zeros ? a : emit(op, a, b);
        }
        if (b < a) std::swap(a, b);
        if (a == b) return op == StripOp::exclusion ? all_zeros : a;
        if (a == all_zeros) return op == StripOp::conjunction ? a : b;
        if (a == all_ones && op != StripOp::exclusion) return op == StripOp::conjunction ? b : a;
        if (const Operation* const inner = made_by(op, b); inner != nullptr && op == StripOp::exclusion) {
            if (inner->a == a || inner->b == a) return inner->a == a ? inner->b : inner->a;
        }
        return emit(op, a, b);
    }

    Strip delay(Strip next, Variables state) {
        return is_constant(next) && ask(state) == next ? next : emit(StripOp::delay, next, next, state);
    }

    Strip carry(Strip a, Strip b, Variables state) {
        // (x & y) + (x | y) is x + y.
        const Operation* const both = made_by(StripOp::conjunction, a);
        const Operation* const either = made_by(StripOp::disjunction, b);
        if (both != nullptr && either != nullptr && both->a == either->a && both->b == either->b)
            return carry(both->a, both->b, state);
        const Strip half_sum = gate(StripOp::exclusion, a, b);
        if (is_constant(half_sum)) {
            const Strip carries = a == b ? delay(a, state) : ask(state);
            sum_ = gate(StripOp::exclusion, half_sum, carries);
            return carries;
        }
        sum_ = emit(StripOp::sum, a, b, state);
        return gate(StripOp::exclusion, sum_, half_sum);
    }

    Strip toggle(Strip keeps, Strip flips, Variables state) {
        if (keeps == all_zeros) return delay(flips, state);
        if (keeps != all_ones || !is_constant(flips)) return emit(StripOp::toggle, keeps, flips, state);
        return flips == all_zeros ? ask(state) : emit(StripOp::alternation, 0, 0, state);
    }

    Strip tabled(std::size_t variable) {
        if (variable == circuit_.table.variables.front()) {
            for (const std::size_t signal : circuit_.table.inputs) schedule_.table_inputs.push_back(signals_[signal]);
            schedule_.table_states = schedule_.strips;
        }
        return schedule_.strips++;
    }

    // The state that a delay leaves is its last bit, so it needs only a last word that is right at the top.
    void keep_needed() {
        enum class Need : std::uint8_t { nothing, last_word, all };
        std::vector<Need> needs(schedule_.strips);
        if (schedule_.exit) needs[*schedule_.exit] = Need::all;
        for (const Schedule::Output& output : schedule_.outputs) needs[output.from] = Need::all;
        for (const Strip input : schedule_.table_inputs) needs[input] = Need::all;
        std::vector<Operation>& operations = schedule_.operations;
        for (auto each = operations.rbegin(); each != operations.rend(); ++each) {
            Need& need = needs[each->out];
            if (each->op >= StripOp::delay)
                need = std::max(need, each->op == StripOp::delay && tuning_.last_words ? Need::last_word : Need::all);
            each->last_word = need == Need::last_word;
            if (each->op < StripOp::copy) continue;
            for (const Strip operand : {each->a, each->b}) needs[operand] = std::max(needs[operand], need);
        }
        std::erase_if(operations, [&](const Operation& each) { return needs[each.out] == Need::nothing; });
        std::erase_if(schedule_.loads, [&](const Load& load) { return needs[load.into] == Need::nothing; });
        for (const Operation& each : operations) schedule_.before_table += each.out < schedule_.table_states ? 1 : 0;
    }

    // Not if an exit may yet be found, or if the stream's old words are wanted later.
    bool may_be_direct(const Schedule::Output& output) const {
        const auto is_old = [&](Strip strip) {
            return std::any_of(schedule_.loads.begin(), schedule_.loads.end(),
                               [&](const Load& load) { return load.into == strip && load.stream == output.stream; });
        };
        const auto& inputs = schedule_.table_inputs;
        if (schedule_.exit || std::any_of(inputs.begin(), inputs.end(), is_old)) return false;
        bool made = false;
        for (const Operation& each : schedule_.operations) {
            const bool too_late = made || (each.out == output.from && each.op == StripOp::delay);
            if (too_late && (is_old(each.a) || is_old(each.b))) return false;
            made = made || each.out == output.from;
        }
        return made;
    }

    const std::vector<Stream>& streams_;
    const std::vector<Tap>& taps_;
    const Circuit& circuit_;
    Variables variables_;
    const Tuning& tuning_;
    Schedule schedule_;
    std::vector<Strip> signals_;
    Strip sum_ = 0;  // of the latest carry
};

}  // namespace

Schedule make_schedule(const std::vector<Stream>& streams, const std::vector<Tap>& taps, const Circuit& circuit,
                       Variables variables, const Tuning& tuning) {
    return Scheduler(streams, taps, circuit, variables, tuning).run();
}

}  // namespace bitloom::boolx
