// Random IR, with more live values than there are registers, on every engine and every set of processor features.

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <array>
#include <cstring>
#include <fstream>

#include "engines/portable/portable.hpp"
#include "engines/x64/x64.hpp"
#include "ir/builder.hpp"
#include "ir/evaluate.hpp"
#include "support/engines.hpp"

namespace bitloom::test {
namespace {

using ir::Op;
using ir::Value;
using Memory = std::array<std::uint8_t, 512>;

constexpr ir::Helper refuel{"refuel",
                            [](ir::Context& context, std::int64_t, std::int64_t) { return context.fuel = 50; }};
constexpr ir::Helper difference{"difference", [](ir::Context&, std::int64_t a, std::int64_t b) {
                                    return static_cast<std::int64_t>(ir::evaluate(Op::subtract, a, b));
                                }};

std::vector<std::unique_ptr<engines::Executable>> on_every_engine(const ir::Function& function) {
    std::vector<std::unique_ptr<engines::Executable>> executables;
    executables.push_back(engines::portable::compile(function));
#ifdef BITLOOM_NATIVE
    executables.push_back(engines::x64::compile(function, {}));
    executables.push_back(engines::x64::compile(function, engines::x64::host_features()));
#endif
    return executables;
}

// Writes random instructions, and works out their results as it goes.
class RandomFunction {
public:
    RandomFunction(Dice& dice, ir::Builder& builder, const Memory& memory)
        : expected(memory), dice_(dice), builder_(builder) {
        for (int i = dice.between(1, 16); i > 0; --i)
            temporaries_.push_back({builder.copy(i), static_cast<std::uint64_t>(i)});
        base_ = builder.copy(builder.pointer());
        for (int i = 0; i < 60; ++i) add_instruction();
        for (std::size_t i = 0; i < temporaries_.size(); ++i) {
            const Value place = base_.at(static_cast<std::int64_t>(128 + 8 * i));
            builder.assign(place, temporaries_[i].value);
            write(place, temporaries_[i].number);
        }
        builder.leave(0);
    }

    Memory expected;

private:
    struct Known {
        Value value;
        std::uint64_t number;
    };

    Known place() {
        if (dice_.one_in(2)) return temporaries_[dice_.between(0, static_cast<int>(temporaries_.size()) - 1)];
        const Value value =
            (dice_.one_in(2) ? base_ : builder_.pointer()).at(dice_.between(0, 24), dice_.any_of({1, 1, 2, 4, 8}));
        std::uint64_t number = 0;
        std::memcpy(&number, &expected[value.operand.value], value.operand.bytes);
        return {value, number};
    }

    Known operand() {
        if (!dice_.one_in(4)) return place();
        const auto number =
            dice_.any_of<std::int64_t>({0, 1, -1, 2, 3, 9, 31, 63, 200, -70000, 0x80000000, 0x123456789ABCDEF});
        return {number, static_cast<std::uint64_t>(number)};
    }

    static Known adjusted(Op op, const Known& known, std::uint64_t by) {
        return {compute(op, known.value, by), ir::evaluate(op, known.number, by)};
    }

    void write(const Value& target, std::uint64_t number) {
        if (target.operand.is_memory()) std::memcpy(&expected[target.operand.value], &number, target.operand.bytes);
        for (Known& temporary : temporaries_) {
            if (temporary.value.operand == target.operand) temporary.number = number;
        }
    }

    void add_instruction() {
        const Known target = place();
        Known a = dice_.one_in(3) ? target : place();
        Known b = operand();
        if (dice_.one_in(4)) std::swap(a, b);
        const auto op = static_cast<Op>(dice_.between(0, static_cast<int>(Op::carry) + 2));
        if (op > Op::reverse) return add_special(op, target, a, b);
        if (op == Op::divide) a = adjusted(Op::subtract, adjusted(Op::bit_and, a, 0xFFFF), 0x8000);
        if (op == Op::divide) b = adjusted(Op::bit_or, adjusted(Op::bit_and, b, 0xFF), dice_.one_in(2) ? 1 : -256);
        if (op == Op::low_bits) b = adjusted(Op::bit_and, b, 63);
        if (op == Op::trailing_zeros || op == Op::highest_bit) a = adjusted(Op::bit_or, a, 0x100);
        builder_.assign(target.value, op, a.value, op == Op::move || op >= Op::trailing_zeros ? Value() : b.value);
        write(target.value, ir::evaluate(op, a.number, b.number));
    }

    void add_special(Op op, const Known& target, const Known& a, const Known& b) {
        const ir::Test test{static_cast<ir::Condition>(dice_.between(0, 7)), a.value, b.value};
        const bool holds = ir::evaluate(test.condition, a.number, b.number);
        if (op == Op::compare) {
            builder_.assign(target.value, as_bit(test));
            write(target.value, holds ? 1 : 0);
        } else if (op == Op::add_product) {
            builder_.assign(target.value, op, a.value, b.value);
            write(target.value, target.number + a.number * b.number);
        } else if (op == Op::add_carrying || op == Op::carry) {
            const auto sum = builder_.add_with_carry(a.value, b.value, as_bit(test));
            const std::uint64_t low = a.number + b.number + (holds ? 1 : 0);
            builder_.assign(target.value, op == Op::carry ? sum.carry : sum.low);
            write(target.value,
                  op == Op::carry ? static_cast<std::uint64_t>(holds ? low <= a.number : low < a.number) : low);
        } else {
            builder_.spend(20);
            builder_.rarely(test, [&] { builder_.assign(target.value, builder_.call(difference, a.value, b.value)); });
            if (holds) write(target.value, a.number - b.number);
        }
    }

    Dice& dice_;
    ir::Builder& builder_;
    std::vector<Known> temporaries_;
    Value base_;
};

RC_GTEST_PROP(Engines, ComputeWhatTheIrMeans, ()) {
    Dice dice = fresh_dice();
    for (int round = 0; round < 10; ++round) {
        Runtime runtime({}, {});
        ir::Context context(runtime);
        ir::Builder builder(context, refuel);
        Memory before{};
        for (std::uint8_t& byte : before) byte = static_cast<std::uint8_t>(dice.between(0, 255));
        const RandomFunction random(dice, builder, before);
        for (const auto& executable : on_every_engine(builder.finish())) {
            Memory memory = before;
            context.pointer = ir::address_of(memory.data());
            executable->run(context);
            RC_ASSERT(memory == random.expected);
        }
    }
}

RC_GTEST_PROP(Engines, ScanToTheFirstZeroOnTheirStride, ()) {
    Dice dice = fresh_dice();
    for (int round = 0; round < 10; ++round) {
        const int bytes = dice.any_of({1, 1, 2, 4});
        const int stride = bytes * dice.any_of({1, 1, 2, 3, 4, 5, 8, 9, 16, 17}) * dice.any_of({1, -1});
        const int steps = dice.between(0, 70);
        std::vector<std::uint8_t> tape(10'240);
        for (std::uint8_t& byte : tape) byte = static_cast<std::uint8_t>(dice.between(0, 1));
        std::uint8_t* const start = &tape[tape.size() / 2];
        for (int i = 0; i < steps; ++i) start[i * stride + dice.between(0, bytes - 1)] = 1;
        std::memset(start + steps * stride, 0, bytes);

        Runtime runtime({}, {});
        ir::Context context(runtime);
        ir::Builder builder(context, refuel);
        builder.scan(builder.pointer().at(4, bytes), stride);
        builder.leave(builder.pointer());
        for (const auto& executable : on_every_engine(builder.finish())) {
            context.pointer = ir::address_of(start - 4);
            context.fuel = 10'000;
            RC_ASSERT(executable->run(context) == ir::address_of(start - 4 + steps * stride));
            RC_ASSERT(context.fuel == 10'000 - steps * std::abs(stride));
        }
    }
}

TEST(Engines, NeverHaveMemoryThatIsWritableAndExecutable) {
    std::string maps;
    const auto look = [&](std::string_view) { std::getline(std::ifstream("/proc/self/maps"), maps, '\0'); };
    Program::load("+[.]", {.name = "p.b"}).stream({.write = look}, {.max_output = 1}, compiled_engines().back());
    EXPECT_NE(maps.find(" r-x"), std::string::npos);
    EXPECT_EQ(maps.find(" rwx"), std::string::npos);
}

}  // namespace
}  // namespace bitloom::test
