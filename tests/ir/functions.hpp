// A context for IR in tests, and random functions for it.

#pragma once

#include <array>

#include "checking/dice.hpp"
#include "ir/builder.hpp"

namespace bitloom::test {

// Each refuelling moves the cells to the other of two tapes, as growing a tape would.
struct TestContext : ir::Context {
    static constexpr std::int64_t tape_bytes = 1 << 15;

    explicit TestContext(Runtime& runtime);

    // All that a function can change, apart from the fuel.
    std::vector<std::uint8_t> state() const;
    std::int64_t position() const { return pointer - ir::address_of(tapes[refuellings % 2].data()); }

    std::array<std::int64_t, 4> fields{};
    std::int64_t jumps_left = 40;  // backwards
    std::array<std::vector<std::uint8_t>, 2> tapes;
    int refuellings = 0;
};

extern const ir::Helper test_refuel;
// Looks at cells and changes them.
extern const ir::Helper stir;
// Returns a - b, and changes a field.
extern const ir::Helper difference;

std::string listing_of(const ir::Function& function);

// With loops, joins, dispatch, calls, searches, sweeps, and more live values than any engine has registers. It leaves
// those in the cells.
ir::Function random_function(Dice& dice, const TestContext& context);

}  // namespace bitloom::test
