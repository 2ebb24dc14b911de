// Each pass on a small function, with the whole listing that must come of it.

#include <gtest/gtest.h>

#include <stdexcept>

#include "ir/functions.hpp"
#include "ir/liveness.hpp"
#include "ir/passes/passes.hpp"
#include "ir/verify.hpp"

namespace bitloom::test {
namespace {

using ir::Op;
using ir::Value;

constexpr ir::Target machine{
    .registers = 6, .narrowest_promoted = 1, .branch_cost = 8, .short_offset = 127, .vector_bytes = 16, .unrolling = 1};

class Passes : public testing::Test {
protected:
    Value cell(std::int64_t offset) { return builder.pointer().at(offset, 1); }
    Value word(std::int64_t nth) { return builder.pointer().at(8 * nth); }

    // Runs the body until the first cell is 0.
    void repeat(const auto& body) {
        const ir::Label again = builder.label();
        builder.place(again);
        body();
        builder.branch(cell(0) != 0, again);
    }

    std::string after(const std::function<void(ir::Function&)>& pass) {
        builder.leave(0);
        ir::Function function = builder.finish();
        pass(function);
        ir::verify(function, "the pass");
        return "\n" + listing_of(function);
    }

    static void promote(ir::Function& function) {
        ir::promote_cells(function, machine);
        ir::remove_dead_code(function);
    }
    static void select(ir::Function& function) { ir::make_selects(function, machine); }
    static void allocate(ir::Function& function) { ir::allocate_registers(function, machine); }

    Runtime runtime{{}, {}};
    TestContext context{runtime};
    ir::Builder builder{context, test_refuel};
};

TEST_F(Passes, TidyDropsWhatNeverRunsAndPutsRarePathsLast) {
    const ir::Label hop = builder.label();
    const ir::Label end = builder.label();
    builder.rarely(cell(0) == 0, [&] { builder.call(stir); });
    builder.jump(hop);
    builder.assign(cell(1), 1);
    builder.place(end);
    builder.leave(1);
    builder.place(hop);
    builder.jump(end);
    EXPECT_EQ(after(ir::tidy), R"(
    if u8[pointer+0] == 0 goto L1
L2:
    leave 1
; rare paths
L1:
    t3 = stir(0, 0)
    goto L2
)");
}

TEST_F(Passes, PromotionKeepsACellInATemporaryThroughALoopWithABranch) {
    repeat([&] {
        builder.when(cell(1) != 0, [&] { builder.update(cell(2), Op::add, 3); });
        builder.update(cell(0), Op::add, -1);
    });
    EXPECT_EQ(after(promote), R"(
    t3.u8 = u8[pointer+1]
    t4.u8 = u8[pointer+2]
    t5.u8 = u8[pointer+0]
L1:
    if t3.u8 == 0 goto L3
    t6.u8 = t4.u8 + 3
    t7.u8 = t6.u8
    goto L4
L3:
    t7.u8 = t4.u8
L4:
    t8.u8 = t5.u8 + -1
    if t8.u8 == 0 goto L6
    t4.u8 = t7.u8
    t5.u8 = t8.u8
    goto L1
L6:
    u8[pointer+2] = t7.u8
    u8[pointer+0] = t8.u8
    leave 0
)");
}

TEST_F(Passes, PromotionFoldsConstantsAcrossAJoin) {
    builder.assign(cell(1), 5);
    builder.when(cell(0) != 0, [&] { builder.assign(cell(2), 1); });
    builder.when(cell(1) != 5, [&] { builder.call(stir); });
    builder.assign(cell(3), Op::multiply, cell(1), 3);
    EXPECT_EQ(after(promote), R"(
    u8[pointer+1] = 5
    if u8[pointer+0] == 0 goto L2
    u8[pointer+2] = 1
L2:
    u8[pointer+3] = 15
    leave 0
)");
}

TEST_F(Passes, PromotionCarriesACellAlongWithThePointer) {
    repeat([&] {
        builder.update(cell(1), Op::add, cell(0));
        builder.assign(cell(0), 0);
        builder.update(builder.pointer(), Op::add, 1);
    });
    EXPECT_EQ(after(promote), R"(
    t3.u8 = u8[pointer+0]
L1:
    t4.u8 = u8[pointer+1] + t3.u8
    u8[pointer+0] = 0
    pointer = pointer + 1
    if t4.u8 == 0 goto L3
    t3.u8 = t4.u8
    goto L1
L3:
    u8[pointer+0] = t4.u8
    leave 0
)");
}

TEST_F(Passes, PromotionLeavesStoresAndLoadsRoundACallToItsRarePath) {
    repeat([&] {
        builder.update(cell(0), Op::add, -1);
        builder.rarely(cell(0) == 9, [&] { builder.call(stir); });
    });
    EXPECT_EQ(after(promote), R"(
    t4.u8 = u8[pointer+0]
L1:
    t5.u8 = t4.u8 + -1
    if t5.u8 == 9 goto L2
    t6.u8 = t5.u8
L4:
    if t6.u8 == 0 goto L6
    t4.u8 = t6.u8
    goto L1
L6:
    u8[pointer+0] = t6.u8
    leave 0
; rare paths
L2:
    u8[pointer+0] = t5.u8
    stir(0, 0)
    t6.u8 = u8[pointer+0]
    goto L4
)");
}

TEST_F(Passes, SelectsReplaceASmallBranch) {
    const Value sum = builder.copy(word(1));
    builder.when(word(0) != 0, [&] {
        builder.update(sum, Op::add, 1);
        builder.assign(word(0), 0);
    });
    builder.assign(word(2), sum);
    EXPECT_EQ(after(select), R"(
    t3 = u64[pointer+8]
    t4 = t3 + 1
    t3 = u64[pointer+0] == 0 ? t3 : t4
    u64[pointer+0] = u64[pointer+0] == 0 ? u64[pointer+0] : 0
    u64[pointer+16] = t3
    leave 0
)");
}

TEST_F(Passes, SelectsWaitToWriteWhatTheirTestMayRead) {
    builder.when(builder.copy(word(0)).at(0) != 0, [&] {
        builder.assign(word(1), 1);
        builder.assign(word(2), 2);
    });
    EXPECT_EQ(after(select), R"(
    t3 = u64[pointer+0]
    t4 = u64[t3+0] == 0 ? u64[pointer+8] : 1
    u64[pointer+16] = u64[t3+0] == 0 ? u64[pointer+16] : 2
    u64[pointer+8] = t4
    leave 0
)");
}

TEST_F(Passes, SelectsLeaveAloneWhatIsUnsafeOrPredictable) {
    builder.when(word(0) != 0, [&] { builder.assign(word(1), word(0).at(0)); });
    const ir::Label skip = builder.label();
    builder.branch(word(2) == 0, skip, true);
    builder.assign(word(3), 1);
    builder.place(skip);
    EXPECT_EQ(after(select), R"(
    if u64[pointer+0] == 0 goto L2
    t3 = u64[pointer+0]
    u64[pointer+8] = u64[t3+0]
L2:
    if u64[pointer+16] == 0 goto L4
    u64[pointer+24] = 1
L4:
    leave 0
)");
}

TEST_F(Passes, AStoreIsDeadOnlyIfEveryPathReplacesIt) {
    for (const int offset : {1, 2, 3}) builder.assign(cell(offset), 7);
    builder.when(cell(0) != 0, [&] {
        builder.assign(cell(2), 8);
        builder.assign(cell(0), cell(3));
    });
    builder.update(builder.pointer(), Op::add, 1);
    builder.assign(cell(0), 9);
    builder.discard(cell(2));
    EXPECT_EQ(after([](ir::Function& function) { ir::remove_dead_stores(function); }), R"(
    u8[pointer+2] = 7
    u8[pointer+3] = 7
    if u8[pointer+0] == 0 goto L2
    u8[pointer+2] = 8
    u8[pointer+0] = u8[pointer+3]
L2:
    pointer = pointer + 1
    u8[pointer+0] = 9
    discard u8[pointer+2]
    leave 0
)");
}

TEST_F(Passes, DeadCodeIncludesACounterThatOnlyFeedsItself) {
    const Value rounds = builder.copy(0);
    repeat([&] {
        builder.update(rounds, Op::add, builder.call(difference) * 2);
        builder.assign(word(1), word(1) + word(2));
    });
    EXPECT_EQ(after(ir::remove_dead_code), R"(
L1:
    difference(0, 0)
    t6 = u64[pointer+8] + u64[pointer+16]
    u64[pointer+8] = t6
    if u8[pointer+0] != 0 goto L1
    leave 0
)");
}

TEST_F(Passes, EachLoopSpendsOnceARound) {
    repeat([&] {
        builder.spend(3);
        builder.when(cell(1) != 0, [&] {
            builder.spend(4);
            builder.assign(cell(1), 0);
        });
        repeat([&] {
            builder.spend(10);
            builder.spend(20);
        });
        builder.spend(5);
    });
    EXPECT_EQ(after([](ir::Function& function) { ir::merge_spending(function); }), R"(
L1:
    spend 7
    if u8[pointer+1] == 0 goto L3
    u8[pointer+1] = 0
L3:
    spend 30
    if u8[pointer+0] != 0 goto L3
    spend 5
    if u8[pointer+0] != 0 goto L1
    leave 0
)");
}

// Five values wait while a loop needs three registers of the six. No spill and no load may be inside it.
TEST_F(Passes, TheAllocatorSplitsRangesRoundALoop) {
    std::vector<Value> idle;
    idle.reserve(5);
    for (int i = 0; i < 5; ++i) idle.push_back(builder.copy(word(1 + i)));
    const Value sum = builder.copy(0);
    const Value step = builder.copy(word(6));
    repeat([&] { builder.update(sum, Op::add, builder.copy(word(0)) * step); });
    for (const Value value : idle) builder.update(sum, Op::bit_xor, value);
    builder.assign(word(0), sum);
    EXPECT_EQ(after(allocate), R"(
    t3 = u64[pointer+8]
    t4 = u64[pointer+16]
    t5 = u64[pointer+24]
    t6 = u64[pointer+32]
    t7 = u64[pointer+40]
    t8 = 0
    u64[frame+0] = t7
    t7 = u64[pointer+48]
    u64[frame+8] = t5
    u64[frame+16] = t6
L1:
    t5 = u64[pointer+0]
    t5 = t5 * t7
    t8 = t8 + t5
    if u8[pointer+0] != 0 goto L1
    t8 = t8 ^ t3
    t8 = t8 ^ t4
    t5 = u64[frame+8]
    t8 = t8 ^ t5
    t6 = u64[frame+16]
    t8 = t8 ^ t6
    t7 = u64[frame+0]
    t8 = t8 ^ t7
    u64[pointer+0] = t8
    leave 0
)");
}

TEST_F(Passes, LivenessFollowsTheBackEdgesOfADispatch) {
    const std::array<ir::Label, 3> labels{builder.label(), builder.label(), builder.label()};
    const Value kept = builder.copy(word(0));
    builder.place(labels[0]);
    builder.assign(word(1), kept);
    builder.place(labels[1]);
    builder.assign(word(2), word(3) + 1);
    builder.dispatch(cell(0), labels);
    builder.place(labels[2]);
    builder.leave(0);
    const ir::Function function = builder.finish();
    const ir::Lists live = find_live(function, find_predecessors(function));
    std::vector<std::size_t> counts;
    for (ir::BlockId id = 0; id < function.blocks.size(); ++id) counts.push_back(live[id].size());
    EXPECT_EQ(counts, (std::vector<std::size_t>{0, 1, 1, 0}));
}

TEST_F(Passes, TheVerifierNamesTheBrokenRule) {
    const Value maybe = builder.temporary();
    builder.when(cell(0) != 0, [&] { builder.assign(maybe, word(0) + 1); });
    builder.leave(maybe);
    const ir::Function function = builder.finish();
    const auto complaint = [&](const std::function<void(ir::Function&)>& damage) -> std::string {
        ir::Function damaged = function;
        damage(damaged);
        try {
            ir::verify(damaged, "this");
        } catch (const std::logic_error& error) {
            return error.what();
        }
        return "none";
    };
    EXPECT_EQ(complaint([](ir::Function&) {}),
              "after this, L0 breaks the rule that t3 is written on every path to where it is read");
    EXPECT_EQ(complaint([](ir::Function& f) { f.blocks[2].instructions[0].a = ir::Operand::constant(0); }), "none");
    EXPECT_EQ(complaint([](ir::Function& f) { f.blocks[1].instructions.pop_back(); }),
              "after this, L1 breaks the rule that a block has one end");
    EXPECT_EQ(complaint([](ir::Function& f) { f.blocks[0].successors[0] = 3; }),
              "after this, L0 breaks the rule that blocks exist");
    EXPECT_EQ(complaint([](ir::Function& f) { f.blocks[0].instructions[0].b = {}; }),
              "after this, L0 breaks the rule that an instruction has its operands");
}

}  // namespace
}  // namespace bitloom::test
