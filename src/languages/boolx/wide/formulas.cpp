#include "languages/boolx/wide/formulas.hpp"

#include <algorithm>
#include <cassert>

namespace bitloom::boolx {
namespace {

using Kind = Signal::Kind;

std::uint64_t gate_word(Kind kind, std::uint64_t a, std::uint64_t b) {
    switch (kind) {
        case Kind::inverse: return ~a;
        case Kind::conjunction: return a & b;
        case Kind::disjunction: return a | b;
        case Kind::difference: return a & ~b;
        default: return a ^ b;
    }
}

bool meets(const PartialFunction& wanted, Kind kind, const Rows& a, const Rows& b) {
    for (std::size_t i = 0; i < a.size(); ++i) {
        const std::uint64_t word = gate_word(kind, a.word(i), b.word(i));
        if (((wanted.ones.word(i) & ~word) | (wanted.zeros.word(i) & word)) != 0) return false;
    }
    return true;
}

}  // namespace

Formulas::Formulas(std::size_t variables, const Tuning& tuning, Meter& meter)
    : most_candidates_(tuning.most_gate_inputs),
      meter_(&meter),
      signals_(1),
      tables_(1, Rows(variables)),
      variable_signals_(variables) {}

void Formulas::define(Signal signal) {
    variable_signals_[signal.variable] = signals_.size();
    signals_.push_back(signal);
    tables_.push_back(Rows::where(variable_signals_.size(), signal.variable));
    if (signal.kind != Kind::carry) return;
    // The sum comes for free, and it is what an adder's output is.
    tables_.push_back(tables_.back() ^ tables_[signal.a] ^ tables_[signal.b]);
    signals_.push_back({Kind::sum, signals_.size() - 1});
}

std::pair<std::size_t, std::size_t> Formulas::build_addends(const PartialFunction& both,
                                                            const PartialFunction& either) {
    for (std::size_t a = 0; a < tables_.size(); ++a) {
        for (std::size_t b = 1; b < tables_.size(); ++b) {
            for (const bool inverted : {false, true}) {
                const Rows second = inverted ? ~tables_[b] : tables_[b];
                if (meets(both, Kind::conjunction, tables_[a], second) &&
                    meets(either, Kind::disjunction, tables_[a], second)) {
                    return {a, inverted ? gate(Kind::inverse, b) : b};
                }
            }
        }
    }
    const std::size_t first = build(both);
    return {first, build(either)};
}

std::size_t Formulas::build(const PartialFunction& wanted) {
    assert(wanted.possible());
    const auto reused = reuse(wanted);
    const std::size_t signal = reused ? *reused : decompose(wanted);
    assert(meets(wanted, Kind::conjunction, tables_[signal], tables_[signal]));
    return signal;
}

std::size_t Formulas::gate(Kind kind, std::size_t a, std::size_t b) {
    signals_.push_back({kind, a, b});
    tables_.push_back(tables_[a].combined(tables_[b], [kind](auto x, auto y) { return gate_word(kind, x, y); }));
    return signals_.size() - 1;
}

// A signal that exists, or one gate on such signals.
std::optional<std::size_t> Formulas::reuse(const PartialFunction& wanted) {
    for (std::size_t a = 0; a < tables_.size(); ++a) {
        if (meets(wanted, Kind::conjunction, tables_[a], tables_[a])) return a;
    }
    for (std::size_t a = 0; a < tables_.size(); ++a) {
        if (meets(wanted, Kind::inverse, tables_[a], tables_[a])) return gate(Kind::inverse, a);
    }
    const std::size_t candidates = std::min(tables_.size(), most_candidates_);
    meter_->spend(16 * candidates * candidates);
    for (std::size_t a = 1; a < candidates; ++a) {
        for (std::size_t b = 1; b < candidates; ++b) {
            for (const Kind kind : {Kind::conjunction, Kind::disjunction, Kind::exclusion, Kind::difference}) {
                if (meets(wanted, kind, tables_[a], tables_[b])) return gate(kind, a, b);
            }
        }
    }
    return std::nullopt;
}

// Splits one variable off, with a single gate if there is a way.
std::size_t Formulas::decompose(PartialFunction wanted) {
    std::vector<std::size_t> needed;
    for (std::size_t variable = variable_signals_.size(); variable-- > 0;) {
        if (!variable_signals_[variable]) wanted = wanted.without(variable);
    }
    for (std::size_t variable = variable_signals_.size(); variable-- > 0;) {
        if (const PartialFunction simpler = wanted.without(variable); simpler.possible()) {
            wanted = simpler;
        } else {
            needed.push_back(variable);
        }
    }
    for (const std::size_t variable : needed) {
        const std::size_t signal = *variable_signals_[variable];
        const Rows set = tables_[signal];
        const auto rest = [&](const PartialFunction& part) { return build(part.without(variable)); };
        if (!wanted.ones.overlaps(~set)) return gate(Kind::conjunction, rest(wanted.within(set)), signal);
        if (!wanted.ones.overlaps(set)) return gate(Kind::difference, rest(wanted.within(~set)), signal);
        if (!wanted.zeros.overlaps(set)) return gate(Kind::disjunction, rest(wanted.within(~set)), signal);
        if (wanted.flipped(set).without(variable).possible())
            return gate(Kind::exclusion, rest(wanted.flipped(set)), signal);
    }
    // f = f0 xor (v and (f0 xor f1)), where f0 and f1 are what f is when v is 0 and 1.
    const std::size_t variable = needed.front();
    const std::size_t signal = *variable_signals_[variable];
    const Rows set = tables_[signal];
    const std::size_t when_clear = build(wanted.within(~set).without(variable));
    const std::size_t change = build(wanted.flipped(tables_[when_clear]).within(set).without(variable));
    return gate(Kind::exclusion, when_clear, gate(Kind::conjunction, change, signal));
}

}  // namespace bitloom::boolx
