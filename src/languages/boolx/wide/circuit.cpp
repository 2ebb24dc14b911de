#include "languages/boolx/wide/circuit.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "languages/boolx/wide/formulas.hpp"

namespace bitloom::boolx {
namespace {

// What a transducer asks of its circuit. Rows that are exits specify nothing but the exit itself, because everything
// from the first exit on is thrown away.
class Specification {
public:
    Specification(const Transducer& loop, const std::vector<std::size_t>& head_codes, std::size_t variables)
        : exit{Rows(variables), Rows(variables)},
          next(variables, exit),
          outputs(loop.streams.size(), exit),
          loop_(loop),
          head_codes_(head_codes),
          variables_(variables) {
        const Rows possible = possible_rows();
        for (const Round& round : loop.rounds) add(round, rows_of(round) & possible);
        exit.ones = possible - exit.zeros;
    }

    // Whether rounds that start with these two variables equal leave them so.
    bool keeps_equal(std::size_t a, std::size_t b) const {
        return !(next[a].ones ^ next[b].ones).overlaps(rows_where_equal(a, b));
    }

    // Specifies nothing where the two differ, and so has no need of the second.
    void tie(std::size_t kept, std::size_t dropped) {
        const Rows equal = rows_where_equal(kept, dropped);
        const auto restrict = [&](PartialFunction& wanted) { wanted = wanted.within(equal).without(dropped); };
        restrict(exit);
        std::for_each(next.begin(), next.end(), restrict);
        std::for_each(outputs.begin(), outputs.end(), restrict);
    }

    PartialFunction exit;
    std::vector<PartialFunction> next;     // by variable: its value after the round
    std::vector<PartialFunction> outputs;  // by stream

private:
    Rows all() const { return ~Rows(variables_); }
    Rows constant(bool value) const { return value ? all() : Rows(variables_); }
    Rows rows_where_equal(std::size_t a, std::size_t b) const {
        return ~(Rows::where(variables_, a) ^ Rows::where(variables_, b));
    }

    Rows rows_of(Tap tap) const {
        const auto found = std::find(loop_.taps.begin(), loop_.taps.end(), tap);
        return found == loop_.taps.end() ? all() : Rows::where(variables_, found - loop_.taps.begin());
    }

    Rows at_head(std::size_t head) const {
        Rows rows = all();
        for (std::size_t variable = loop_.taps.size(); variable < variables_; ++variable) {
            rows = rows & (Rows::where(variables_, variable) ^ constant(!code_bit(head, variable)));
        }
        return rows;
    }

    bool code_bit(std::size_t head, std::size_t variable) const {
        return (head_codes_[head] >> (variable - loop_.taps.size()) & 1U) != 0;
    }

    // After a null there is no 1, and nothing present.
    Rows possible_rows() const {
        Rows rows(variables_);
        for (std::size_t head = 0; head < loop_.heads.size(); ++head) rows = rows | at_head(head);
        for (const Tap& end : loop_.taps) {
            for (const Tap& tap : loop_.taps) {
                if (end.presence && tap.slot == end.slot && tap.offset >= end.offset)
                    rows = rows - (rows_of(tap) - rows_of(end));
            }
        }
        return rows;
    }

    Rows rows_of(const Round& round) const {
        Rows rows = at_head(round.from);
        for (const CellTrace& cell : round.path.traces()) {
            for (int offset = cell.lowest; offset <= cell.highest; ++offset) {
                for (const bool presence : {false, true}) {
                    const NearbyBits& assumed = presence ? cell.assumed_present : cell.assumed_value;
                    if (assumed.has(offset))
                        rows = rows & (rows_of({cell.slot, offset, presence}) ^ constant(!assumed.get(offset)));
                }
            }
            const Stream* const stream = loop_.stream_at(cell.slot);
            if (stream != nullptr && stream->stops && cell.offset != 0) rows = rows & rows_of({cell.slot, 0, true});
        }
        return rows;
    }

    Rows after(const Round& round, Tap tap) const {
        const CellTrace cell = round.path.trace(tap.slot);
        if (tap.presence)
            return tap.offset < cell.length || cell.cut ? constant(tap.offset < cell.length) : rows_of(tap);
        return cell.written.has(tap.offset) ? constant(cell.written.get(tap.offset)) : rows_of(tap);
    }

    void add(const Round& round, const Rows& rows) {
        const auto specify = [&](PartialFunction& of, const Rows& ones) {
            of = {of.ones | (rows & ones), of.zeros | (rows - ones)};
        };
        exit.zeros = exit.zeros | rows;
        for (std::size_t variable = 0; variable < variables_; ++variable) {
            specify(next[variable], variable < loop_.taps.size() ? after(round, loop_.taps[variable])
                                                                 : constant(code_bit(round.to, variable)));
        }
        for (std::size_t i = 0; i < outputs.size(); ++i) {
            const Stream& stream = loop_.streams[i];
            if (stream.write) specify(outputs[i], after(round, {stream.slot, *stream.write}));
        }
    }

    const Transducer& loop_;
    const std::vector<std::size_t>& head_codes_;
    std::size_t variables_;
};

class Synthesis {
public:
    Synthesis(const Transducer& loop, Circuit circuit, const Tuning& tuning, Meter& meter)
        : tuning_(tuning),
          circuit_(std::move(circuit)),
          wanted_(loop, circuit_.head_codes, circuit_.variables),
          formulas_(circuit_.variables, tuning, meter) {
        meter.spend(loop.rounds.size() * 4096);
        for (std::size_t variable = 0; variable < circuit_.variables; ++variable) {
            if (variable < loop.taps.size() && loop.stream_at(loop.taps[variable].slot) != nullptr) {
                formulas_.define({.kind = Signal::Kind::input, .variable = variable});
            } else {
                waiting_.push_back(variable);
            }
        }
        for (const auto& [kept, dropped] : circuit_.ties) {
            wanted_.tie(kept, dropped);
            std::erase(waiting_, dropped);
        }
        // The cheaper kinds first, since one state bit may be a mere copy of another.
        while (solve_one(&Synthesis::as_constant) || (tuning.carry_chains && solve_one(&Synthesis::as_carry)) ||
               (tuning.prefix_scans && solve_one(&Synthesis::as_toggle))) {
        }
    }

    bool needs_table() const { return !waiting_.empty(); }

    std::optional<Circuit> finish() {
        if (needs_table() && !(tuning_.tables && build_table())) return std::nullopt;
        for (const PartialFunction& output : wanted_.outputs) circuit_.outputs.push_back(formulas_.build(output));
        circuit_.exit = formulas_.build(wanted_.exit);
        circuit_.signals = formulas_.signals();
        return circuit_;
    }

private:
    // What a state bit becomes if it is 0, and if it is 1.
    struct Cases {
        PartialFunction clear;
        PartialFunction set;
    };

    bool solve_one(std::optional<Signal> (Synthesis::*as_kind)(const Cases&)) {
        for (const std::size_t variable : waiting_) {
            PartialFunction next = wanted_.next[variable];
            for (const std::size_t other : waiting_) {
                if (other != variable) next = next.without(other);
            }
            if (!next.possible()) continue;
            const Rows set = Rows::where(circuit_.variables, variable);
            auto signal = (this->*as_kind)({next.within(~set).without(variable), next.within(set).without(variable)});
            if (!signal) continue;
            signal->variable = variable;
            formulas_.define(*signal);
            std::erase(waiting_, signal->variable);
            return true;
        }
        return false;
    }

    // NOLINTNEXTLINE(readability-convert-member-functions-to-static): it has the type of its two siblings
    std::optional<Signal> as_constant(const Cases& cases) {
        if (!cases.clear.ones.empty() || !cases.set.zeros.empty()) return std::nullopt;
        return Signal{Signal::Kind::constant};
    }

    // Adding a and b carries where both are 1, and where one is and a carry comes in.
    std::optional<Signal> as_carry(const Cases& cases) {
        if (cases.clear.ones.overlaps(cases.set.zeros)) return std::nullopt;
        const auto [a, b] = formulas_.build_addends({cases.clear.ones, cases.clear.zeros | cases.set.zeros},
                                                    {cases.clear.ones | cases.set.ones, cases.set.zeros});
        return Signal{Signal::Kind::carry, a, b};
    }

    std::optional<Signal> as_toggle(const Cases& cases) {
        const std::size_t from_clear = formulas_.build(cases.clear);
        return Signal{Signal::Kind::toggle, formulas_.build(cases.set.flipped(formulas_.table_of(from_clear))),
                      from_clear};
    }

    bool build_table() {
        StateTable& table = circuit_.table;
        std::vector<PartialFunction> next;
        for (const std::size_t variable : waiting_) next.push_back(wanted_.next[variable]);
        std::vector<std::size_t> inputs;
        for (std::size_t variable = circuit_.variables; variable-- > 0;) {
            if (!formulas_.signal_of(variable)) continue;
            if (std::all_of(next.begin(), next.end(),
                            [&](const PartialFunction& bit) { return bit.without(variable).possible(); })) {
                for (PartialFunction& bit : next) bit = bit.without(variable);
            } else {
                inputs.push_back(variable);
                table.inputs.push_back(*formulas_.signal_of(variable));
            }
        }
        if (inputs.size() > StateTable::most_inputs || waiting_.size() > StateTable::most_bits) return false;
        table.variables = waiting_;
        table.rounds = 8 / std::bit_ceil(static_cast<unsigned>(inputs.size()));
        for (std::size_t index = 0; index < std::size_t{256} << waiting_.size(); ++index)
            table.steps.push_back(table_step(index, inputs, next));
        for (const std::size_t variable : waiting_)
            formulas_.define({.kind = Signal::Kind::tabled, .variable = variable});
        return true;
    }

    std::uint64_t table_step(std::size_t index, const std::vector<std::size_t>& inputs,
                             const std::vector<PartialFunction>& next) const {
        const unsigned rounds = circuit_.table.rounds;
        std::uint64_t state = index / 256;
        std::uint64_t step = 0;
        for (unsigned round = 0; round < rounds; ++round) {
            std::size_t row = 0;
            for (std::size_t i = 0; i < inputs.size(); ++i) row |= (index >> (i * rounds + round) & 1U) << inputs[i];
            for (std::size_t i = 0; i < waiting_.size(); ++i) {
                row |= static_cast<std::size_t>(state >> i & 1U) << waiting_[i];
                step |= (state >> i & 1U) << (8 * i + round);
            }
            state = 0;
            for (std::size_t i = 0; i < waiting_.size(); ++i) state |= std::uint64_t{next[i].ones.has(row)} << i;
        }
        return step | state << 56U;
    }

    const Tuning& tuning_;
    Circuit circuit_;
    Specification wanted_;
    Formulas formulas_;
    std::vector<std::size_t> waiting_;  // the state variables that have no signal yet
};

}  // namespace

std::optional<Circuit> synthesise(const Transducer& loop, const Tuning& tuning, Meter& meter) {
    const auto code_bits = static_cast<std::size_t>(std::bit_width(loop.heads.size() - 1));
    Circuit circuit;
    circuit.variables = loop.taps.size() + code_bits;
    if (circuit.variables > Rows::most_variables) return std::nullopt;
    circuit.head_codes.resize(std::size_t{1} << code_bits);
    std::iota(circuit.head_codes.begin(), circuit.head_codes.end(), 0);
    // With three or four heads, the right choice of codes may spare the table. Only the first head's is no choice.
    while (true) {
        Synthesis synthesis(loop, circuit, tuning, meter);
        if (!synthesis.needs_table() || code_bits != 2 || !tuning.head_codes ||
            !std::next_permutation(circuit.head_codes.begin() + 1, circuit.head_codes.end())) {
            return synthesis.finish();
        }
    }
}

std::optional<Circuit> synthesise_tied(const Transducer& loop, const Circuit& general, const Tuning& tuning,
                                       Meter& meter) {
    const auto cut = [](const FixedCell& fixed) { return fixed.cut; };
    if (std::none_of(loop.fixed.begin(), loop.fixed.end(), cut)) return std::nullopt;
    Circuit circuit;
    circuit.variables = general.variables;
    circuit.head_codes = general.head_codes;
    const Specification wanted(loop, circuit.head_codes, circuit.variables);
    for (std::size_t presence = 0; presence < loop.taps.size(); ++presence) {
        const Tap& tap = loop.taps[presence];
        if (!tap.presence || loop.stream_at(tap.slot) != nullptr) continue;
        const auto value = static_cast<std::size_t>(
            std::find(loop.taps.begin(), loop.taps.end(), Tap{tap.slot, tap.offset}) - loop.taps.begin());
        if (value < loop.taps.size() && wanted.keeps_equal(presence, value)) circuit.ties.emplace_back(presence, value);
    }
    return circuit.ties.empty() ? std::nullopt : Synthesis(loop, std::move(circuit), tuning, meter).finish();
}

}  // namespace bitloom::boolx
