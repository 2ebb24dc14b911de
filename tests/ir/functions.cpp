#include "ir/functions.hpp"

#include <cstdlib>
#include <cstring>

#include "ir/print.hpp"

namespace bitloom::test {

using ir::Op;
using ir::Value;

TestContext::TestContext(Runtime& runtime) : Context(runtime) {
    tapes.fill(std::vector<std::uint8_t>(tape_bytes));
    pointer = ir::address_of(tapes[0].data()) + tape_bytes / 2;
}

std::vector<std::uint8_t> TestContext::state() const {
    std::vector<std::uint8_t> bytes = tapes[refuellings % 2];
    for (const std::int64_t number : {position(), fields[0], fields[1], fields[2], fields[3], jumps_left}) {
        bytes.resize(bytes.size() + sizeof number);
        std::memcpy(&bytes[bytes.size() - sizeof number], &number, sizeof number);
    }
    return bytes;
}

constexpr ir::Helper test_refuel{"refuel", [](ir::Context& base, std::int64_t, std::int64_t) {
                                     auto& context = static_cast<TestContext&>(base);
                                     const std::vector<std::uint8_t>& from = context.tapes[context.refuellings++ % 2];
                                     std::vector<std::uint8_t>& to = context.tapes[context.refuellings % 2] = from;
                                     context.pointer += ir::address_of(to.data()) - ir::address_of(from.data());
                                     return context.fuel = 50;
                                 }};

constexpr ir::Helper stir{"stir", [](ir::Context& context, std::int64_t a, std::int64_t b) -> std::int64_t {
                              auto* const cells = ir::pointer_to<std::uint8_t>(context.pointer);
                              cells[a & 15] ^= cells[b & 15] ^ 0x5A;
                              context.pointer += (a & 3) - 1;
                              return cells[8];
                          }};

constexpr ir::Helper difference{
    .name = "difference",
    .function =
        [](ir::Context& context, std::int64_t a, std::int64_t b) {
            auto& fields = static_cast<TestContext&>(context).fields;
            fields[0] ^= fields[1];
            return static_cast<std::int64_t>(static_cast<std::uint64_t>(a) - static_cast<std::uint64_t>(b));
        },
    .touches_cells = false};

namespace {

class FunctionWriter {
public:
    FunctionWriter(Dice& dice, const TestContext& context)
        : dice_(dice), context_(context), builder_(context, test_refuel), usual_bytes_(dice.any_of({8, 1, 1, 2, 4})) {}

    ir::Function write() {
        for (int i = dice_.any_of({1, 3, 8, 16, 24, 70}); i > 0; --i)
            temporaries_.push_back(builder_.copy(i, dice_.one_in(3) ? width() : 8));
        for (int i = dice_.between(1, 8); i > 0; --i) labels_.push_back(builder_.label());
        end_ = builder_.label();
        for (const ir::Label label : labels_) {
            const auto block = [&] {
                builder_.place(label);
                statements(dice_.between(0, 8), 0);
                transfer();
            };
            dice_.one_in(8) ? builder_.aside(block) : block();
        }
        builder_.place(end_);
        for (std::size_t i = 0; i < temporaries_.size(); ++i)
            builder_.assign(builder_.pointer().at(static_cast<std::int64_t>(64 + 8 * i)), temporaries_[i]);
        builder_.leave(operand());
        return builder_.finish();
    }

private:
    unsigned width() { return dice_.one_in(8) ? dice_.any_of({8, 1, 2, 4}) : usual_bytes_; }
    Value temporary() { return temporaries_[dice_.between(0, static_cast<int>(temporaries_.size()) - 1)]; }
    ir::Label label() { return labels_[dice_.between(0, static_cast<int>(labels_.size()) - 1)]; }

    Value cell(unsigned bytes) {
        const std::int64_t offset = dice_.one_in(12) ? dice_.any_of({3, -5, 1016, 1020, -1016, 2000})
                                                     : dice_.between(-2, 4) * std::int64_t{bytes};
        return (dice_.one_in(16) ? builder_.copy(builder_.pointer()) : builder_.pointer()).at(offset, bytes);
    }

    Value place() {
        if (dice_.one_in(8)) return builder_.member(context_.fields[dice_.between(0, 3)]);
        return dice_.one_in(2) ? cell(width()) : temporary();
    }

    Value operand() {
        if (dice_.one_in(4))
            return dice_.any_of<std::int64_t>(
                {0, 1, -1, 2, 3, 8, 9, 31, 63, 200, 255, -70000, 0x80000000, 0x123456789ABCDEF});
        Value value = place();
        if (value.operand.is_register() && dice_.one_in(6)) value.operand.bytes = 1;
        return value;
    }

    ir::Test test() {
        const Value a = operand();
        return {static_cast<ir::Condition>(dice_.between(0, 7)), a, dice_.one_in(3) ? 0 : operand()};
    }

    void computation() {
        const Value target = place();
        Value a = dice_.one_in(3) ? target : operand();
        Value b = operand();
        const auto op = dice_.one_in(3) ? dice_.any_of({Op::move, Op::add})
                                        : static_cast<Op>(dice_.between(0, static_cast<int>(Op::look_up)));
        if (op == Op::low_bits) b = b & 63;
        if (op == Op::trailing_zeros || op == Op::highest_bit) a = a | 0x100;
        if (op <= Op::reverse)
            return builder_.assign(target, op, a, op == Op::move || op >= Op::trailing_zeros ? Value() : b);
        if (op == Op::add_product) return builder_.assign(target, op, a, b, dice_.one_in(2) ? target : operand());
        if (op == Op::look_up) return builder_.assign(target, builder_.look_up({7, 0, UINT64_MAX, 1ULL << 40U}, a));
        const ir::Test holds = test();
        if (op == Op::compare) return builder_.assign(target, as_bit(holds));
        builder_.emit(
            {op, holds.condition, false, 0, target.operand, holds.a.operand, holds.b.operand, a.operand, b.operand});
    }

    // A sweep's source lies ahead of its target, or in another lane, so that it reads nothing that it has written.
    void strided() {
        const unsigned bytes = width();
        const int cells = dice_.any_of({1, 1, 2, 3, 4, 5, 8, 9, 16, 17});
        const std::int64_t step = std::int64_t{bytes} * cells;
        const std::int64_t stride = dice_.one_in(2) ? step : -step;
        const Value length = dice_.one_in(2) ? step * dice_.between(0, 20) : (temporary() & 15) * step;
        const Value first = builder_.pointer().at(bytes * std::int64_t{dice_.between(-2, 2)}, bytes);
        if (dice_.one_in(2)) {
            const Value wanted = dice_.one_in(2) ? dice_.between(0, 2) : temporary();
            const bool sure = dice_.one_in(3);
            if (sure)
                builder_.assign(
                    builder_.pointer().at(
                        first.operand.value + stride * dice_.between(0, std::max(20, 700 / static_cast<int>(step))),
                        bytes),
                    wanted);
            const Value distance = builder_.search(sure || dice_.one_in(2) ? first == wanted : first != wanted,
                                                   sure ? Value() : length, stride, dice_.one_in(2));
            return builder_.assign(place(), distance);
        }
        Value source = first;
        source.operand.value +=
            cells > 1 && dice_.one_in(2) ? bytes - stride * dice_.between(0, 2) : stride * dice_.between(0, 3);
        builder_.sweep(dice_.any_of({Op::sweep_move, Op::sweep_add, Op::sweep_subtract}), first,
                       dice_.one_in(2) ? source : temporary(), length, stride);
    }

    void call(const ir::Helper& helper) {
        const Value a = operand();
        const Value result = builder_.call(helper, a, operand());
        builder_.assign(place(), result);
    }

    void statements(int count, int depth) {
        for (; count > 0; --count) {
            const auto inner = [&] { statements(dice_.between(1, 3), depth + 1); };
            switch (dice_.between(0, depth < 2 ? 27 : 21)) {
                case 16:
                    builder_.update(builder_.pointer(), Op::add, dice_.between(-2, 2) * std::int64_t{usual_bytes_});
                    break;
                case 17:
                    builder_.update(builder_.pointer(), dice_.any_of({Op::add, Op::subtract}), temporary() & 7);
                    break;
                case 18: builder_.spend(dice_.one_in(3) ? temporary() & 31 : 20); break;
                case 19: call(dice_.one_in(2) ? stir : difference); break;
                case 20: strided(); break;
                case 21: overwrite(); break;
                case 22: builder_.rarely(test(), inner); break;
                case 23:
                case 24: builder_.when(test(), inner); break;
                case 25: either(inner); break;
                case 26:
                case 27: loop(inner); break;
                default: computation();
            }
        }
    }

    void overwrite() {
        const Value target = cell(width());
        builder_.discard(target);
        builder_.assign(target, temporary());
    }

    void either(const auto& body) {
        const ir::Label after = builder_.label();
        builder_.when(test(), [&] {
            body();
            builder_.jump(after);
        });
        body();
        builder_.place(after);
    }

    void loop(const auto& body) {
        const Value rounds = builder_.copy(dice_.between(1, 4));
        const ir::Label again = builder_.label();
        builder_.place(again);
        body();
        builder_.update(rounds, Op::add, -1);
        builder_.branch(rounds != 0, again);
    }

    // To anywhere, which makes loops with several entrances too.
    void transfer() {
        if (!dice_.one_in(2)) return;
        const Value left = builder_.member(context_.jumps_left);
        builder_.update(left, Op::add, -1);
        builder_.branch(left < 0, end_);
        if (!dice_.one_in(3)) return builder_.branch(test(), label());
        const std::array<ir::Label, 4> table{label(), label(), label(), label()};
        builder_.dispatch(operand() & 3, table);
    }

    Dice& dice_;
    const TestContext& context_;
    ir::Builder builder_;
    unsigned usual_bytes_;
    std::vector<Value> temporaries_;
    std::vector<ir::Label> labels_;
    ir::Label end_{};
};

}  // namespace

std::string listing_of(const ir::Function& function) {
    std::string text;
    ir::print(function, [&](std::string_view line) { text += line; });
    return text;
}

ir::Function random_function(Dice& dice, const TestContext& context) { return FunctionWriter(dice, context).write(); }

}  // namespace bitloom::test
