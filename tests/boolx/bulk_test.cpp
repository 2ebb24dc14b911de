// Random circuits over long values, a strip at a time, against the same a bit at a time.

#include "languages/boolx/runtime/bulk.hpp"

#include <gtest/gtest.h>

#include "support/engines.hpp"

namespace bitloom::test {
namespace {

using boolx::Signal;

struct StreamBits {
    std::vector<bool> bits{};
    std::size_t cursor = 0;

    bool operator==(const StreamBits&) const = default;
};

// Each stream has two taps: its bit, and whether that is there.
boolx::BulkPlan random_plan(Dice& dice) {
    using Kind = Signal::Kind;
    boolx::BulkPlan plan;
    std::vector<Signal>& signals = plan.circuit.signals;
    signals.emplace_back();
    for (int cell = 0, count = dice.between(1, 3); cell < count; ++cell) {
        const bool backward = dice.one_in(4);
        plan.streams.push_back({.slot = {false, cell},
                                .backward = backward,
                                .lowest = backward ? -1 : 0,
                                .highest = backward ? 0 : 1,
                                .reach = 1,
                                .write = dice.one_in(3) ? std::nullopt : std::optional(0)});
        for (const bool presence : {false, true}) {
            signals.push_back({.kind = Kind::input, .variable = plan.taps.size()});
            plan.taps.push_back({{false, cell}, 0, presence});
        }
    }
    const auto any = [&] { return static_cast<std::size_t>(dice.between(0, static_cast<int>(signals.size()) - 1)); };
    std::size_t variable = plan.taps.size();
    for (int count = dice.between(0, 9); count > 0; --count) {
        const Kind gate =
            dice.any_of({Kind::inverse, Kind::conjunction, Kind::disjunction, Kind::difference, Kind::exclusion});
        const Kind state =
            dice.any_of({Kind::constant, Kind::carry, Kind::carry, Kind::carry, Kind::carry, Kind::toggle});
        const bool is_state = dice.one_in(2) && variable < boolx::Tap::most;
        signals.push_back({is_state ? state : gate, any(), any(), is_state ? variable++ : 0});
        if (dice.one_in(3)) signals.back().b = signals.back().a;  // which makes a carry a shift
        if (signals.back().kind == Kind::carry) signals.push_back({Kind::sum, signals.size() - 1});
    }
    plan.circuit.exit = dice.one_in(4) ? any() : 0;
    while (plan.circuit.outputs.size() < plan.streams.size()) plan.circuit.outputs.push_back(any());
    return plan;
}

// Runs of zeros and of ones make carries go far.
StreamBits random_stream(Dice& dice, bool backward, int longest) {
    Dice own(dice.between(0, 1000));
    const auto length = static_cast<std::size_t>(dice.one_in(6) && !backward ? 0 : dice.between(longest / 2, longest));
    StreamBits made;
    while (made.bits.size() < length) {
        made.bits.insert(made.bits.end(), own.one_in(200) ? own.between(64, 700) : 1, own.one_in(2));
    }
    const auto start = std::min<std::size_t>(dice.any_of({0, 0, 64, dice.between(0, 99)}), length);
    made.cursor = backward ? made.bits.size() - 1 - start : start;
    return made;
}

// Returns whether the round holds an exit, and then leaves everything as it was.
bool take_round(const boolx::BulkPlan& plan, std::vector<StreamBits>& values, boolx::Variables& state) {
    using Kind = Signal::Kind;
    const boolx::Circuit& circuit = plan.circuit;
    std::vector<bool> now;
    boolx::Variables next = state;
    bool sum = false;
    for (const Signal& signal : circuit.signals) {
        const bool a = !now.empty() && now[signal.a];
        const bool b = !now.empty() && now[signal.b];
        const bool own = (state >> signal.variable & 1U) != 0;
        const auto becomes = [&](bool after) {
            next ^= (after != own ? 1U : 0U) << signal.variable;
            return own;
        };
        const auto input = [&] {
            const auto& [bits, cursor] = values[signal.variable / 2];
            return cursor < bits.size() && (signal.variable % 2 == 1 || bits[cursor]);
        };
        switch (signal.kind) {
            case Kind::input: now.push_back(input()); break;
            case Kind::inverse: now.push_back(!a); break;
            case Kind::conjunction: now.push_back(a && b); break;
            case Kind::disjunction: now.push_back(a || b); break;
            case Kind::difference: now.push_back(a && !b); break;
            case Kind::exclusion: now.push_back(a != b); break;
            case Kind::sum: now.push_back(sum); break;
            case Kind::constant: now.push_back(own); break;
            case Kind::carry: now.push_back(becomes(a == b ? a : own)); break;
            case Kind::toggle: now.push_back(becomes((own && a) != b)); break;
            default: now.push_back(false);
        }
        sum = (a != b) != own;
    }
    if (now[circuit.exit]) return true;
    state = next;
    for (std::size_t i = 0; i < values.size(); ++i) {
        auto& [bits, cursor] = values[i];
        if (cursor == bits.size()) bits.push_back(false);
        if (plan.streams[i].write) bits[cursor] = now[circuit.outputs[i]];
        plan.streams[i].backward ? --cursor : ++cursor;
    }
    return false;
}

void fill_cell(boolx::Heap& heap, boolx::Cell& cell, const StreamBits& value) {
    std::uint64_t* const words = heap.own_words(cell, boolx::words_for(value.bits.size()));
    std::fill_n(words, boolx::words_for(value.bits.size()), 0);
    for (std::size_t i = 0; i < value.bits.size(); ++i) words[i / 64] |= std::uint64_t{value.bits[i]} << i % 64;
    cell.length = value.bits.size();
    cell.cursor = value.cursor;
    boolx::Heap::load_window(cell);
}

StreamBits bits_in(const boolx::Cell& cell) {
    StreamBits value{.cursor = cell.cursor};
    for (std::size_t i = 0; i < cell.length; ++i) {
        const std::uint64_t word = i / 64 == cell.cursor / 64 ? cell.word : boolx::Heap::words_of(cell)[i / 64];
        value.bits.push_back((word >> i % 64 & 1U) != 0);
    }
    return value;
}

TEST(BoolxBulk, TakesRoundsAsTheyAreOneByOne) {
    const Census census = for_all(4, [](Dice& dice, Census& census) {
        boolx::BulkPlan plan = random_plan(dice);
        Runtime runtime({}, {});
        const Settings settings = dice.one_in(2) ? random_settings("boolx", dice) : Settings{};
        const boolx::Tuning tuning{tuner_for(settings)};
        boolx::WideHeap heap(runtime, tuning);
        heap.run_strip =
            boolx::strip_runner(dice.one_in(2) ? engines::backend_for(Engine::fastest).target.vector_bytes : 0);
        heap.extend(std::ssize(plan.streams) * boolx::cell_bytes);
        const int longest = dice.one_in(12) ? 36'000 : 900;
        std::vector<StreamBits> values;
        for (const boolx::Stream& stream : plan.streams) {
            values.push_back(random_stream(dice, stream.backward, longest));
            fill_cell(heap, heap.cell_of(stream.slot), values.back());
        }
        auto expected = static_cast<boolx::Variables>(dice.between(0, 63)) << plan.taps.size() & 0xFFFU;
        boolx::Variables state = expected;
        const std::uint64_t words = heap.run_bulk(plan, state);
        for (std::uint64_t round = 0; round < 64 * words; ++round) RC_ASSERT(!take_round(plan, values, expected));
        RC_ASSERT(state == expected);
        for (std::size_t i = 0; i < values.size(); ++i)
            RC_ASSERT(bits_in(heap.cell_of(plan.streams[i].slot)) == values[i]);
        if (words > 0) census.count("ran");
        if (words > tuning.longest_strip) census.count("several strips");
    });
    EXPECT_GE(census.share("ran"), 0.6);
    EXPECT_GE(census.share("several strips"), 0.02);
}

}  // namespace
}  // namespace bitloom::test
