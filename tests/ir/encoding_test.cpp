// An instruction has only so many bits for a distance, an offset or a constant. Random IR stays far below most of those
// limits, so these functions go to both sides of each.

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>

#include "checking/reference.hpp"
#include "ir/functions.hpp"
#include "support/engines.hpp"

namespace bitloom::test {
namespace {

// Writes a function that folds all that it does into one number, in order.
class Digest : public ir::Builder {
public:
    explicit Digest(const TestContext& context) : Builder(context, test_refuel), context(context), value(copy(1)) {}

    void take(ir::Value more) { assign(value, ir::Op::add_product, value, 0x5851F42D4C957F2D, more); }

    const TestContext& context;
    ir::Value value;
};

// No pass runs, so the engines meet the function as it is written.
void expect_same_digest(const std::function<void(Digest&)>& write) {
    Runtime runtime({}, {});
    const TestContext model(runtime);
    Digest digest(model);
    write(digest);
    digest.leave(digest.value);
    const ir::Function function = digest.finish();

    TestContext expected(runtime);
    const std::int64_t result = run_plainly(function, expected);
    for (const engines::Backend& backend : engines::all_backends()) {
        ir::Function compiled = function;
        ir::allocate_registers(compiled, backend.target);
        TestContext context(runtime);
        EXPECT_EQ(backend.compile(compiled)->run(context), result) << backend.name;
        EXPECT_TRUE(context.state() == expected.state()) << backend.name;
    }
}

// Each power of two up to 2^most_bits with its neighbours, and their negatives.
std::vector<std::int64_t> round_powers_of_two(unsigned most_bits) {
    std::vector<std::int64_t> numbers;
    for (unsigned bits = 0; bits <= most_bits; ++bits) {
        const std::uint64_t power = std::uint64_t{1} << bits;
        for (const std::uint64_t number : {power - 1, power, power + 1, 1 - power, -power, ~power})
            numbers.push_back(static_cast<std::int64_t>(number));
    }
    return numbers;
}

// Each stop leaves by some kind of branch for a stop at some distance. Between the stops lie 64-bit constants that no
// engine can pack into less than 8 bytes each, and 1 MiB of them.
void write_tour(Digest& code, int stops, int visits) {
    const int constants_per_stop = (1 << 20) / 8 / stops + 1;
    Dice dice(1);
    std::vector<ir::Label> labels(stops);
    std::generate(labels.begin(), labels.end(), [&] { return code.label(); });
    const ir::Label end = code.label();
    const ir::Value visits_left = code.copy(visits);
    std::uint64_t constant = 1;
    for (int stop = 0; stop < stops; ++stop) {
        const auto elsewhere = [&] {
            const int farthest = dice.any_of({stops / 64 + 1, stops / 2, stops});
            return labels[(stop + stops + dice.between(-farthest, farthest)) % stops];
        };
        code.place(labels[stop]);
        code.take(code.look_up({3, 5, 7, 11}, code.value >> 62));
        code.spend(1);
        code.update(visits_left, ir::Op::add, -1);
        code.branch(visits_left == 0, end);
        code.rarely(ir::bit_set(code.value, 50), [&] { code.take(code.call(difference, code.value, stop)); });
        code.branch(ir::bit_set(code.value, dice.between(20, 63)), elsewhere());
        code.branch(code.value < 0, elsewhere());
        for (int i = 0; i < constants_per_stop; ++i)
            code.update(code.value, ir::Op::bit_xor, constant *= 0x9E3779B97F4A7C15);
        if (dice.one_in(4)) code.dispatch(code.value >> 63, std::array{elsewhere(), labels[(stop + 1) % stops]});
    }
    code.jump(labels[0]);
    code.place(end);
}

TEST(Encodings, BranchesCrossLongBlocks) {
    expect_same_digest([](Digest& code) { write_tour(code, 8, 40); });
}

TEST(Encodings, ThousandsOfBranchesCrossEachOther) {
    expect_same_digest([](Digest& code) { write_tour(code, 4000, 10'000); });
}

TEST(Encodings, ConstantsOfAnySize) {
    using enum ir::Op;
    expect_same_digest([](Digest& code) {
        for (const std::int64_t constant : round_powers_of_two(63)) {
            for (const ir::Op op : {add, multiply, divide, bit_and, bit_or, bit_xor, shift_right, minimum})
                code.take(ir::compute(op, code.value, constant));
            for (const unsigned bytes : {1, 2, 4}) code.take(ir::compute(add, code.value, constant, {}, bytes));
            const ir::Value close = (code.value >> 62) - 1 + constant;
            for (const ir::Test& test : {close == constant, close < constant, ir::below(close, constant)})
                code.take(ir::as_bit(test));
            if (constant > 0) code.spend(constant / 2);
        }
    });
}

TEST(Encodings, OffsetsOfAnySize) {
    expect_same_digest([](Digest& code) {
        for (const std::int64_t offset : round_powers_of_two(30)) {
            const ir::Value base = code.copy(code.pointer() - offset);
            for (const unsigned bytes : {1, 2, 4, 8}) {
                code.assign(base.at(offset, bytes), code.value >> 20);
                code.take(code.pointer().at(0));
                code.take(base.at(offset, bytes));
            }
        }
    });
}

TEST(Encodings, FramesOfManyPages) {
    expect_same_digest([](Digest& code) {
        std::vector<ir::Value> kept(5000);
        for (ir::Value& each : kept) code.take(each = code.copy(code.value));
        code.take(code.call(difference, kept.front(), kept.back()));
        for (const ir::Value& each : kept) code.take(each);
    });
}

}  // namespace
}  // namespace bitloom::test
