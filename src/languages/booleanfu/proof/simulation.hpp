// Tries a miter on many inputs at once.

#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "languages/booleanfu/batch.hpp"
#include "languages/booleanfu/proof/miter.hpp"

namespace bitloom::booleanfu {

class Simulation {
public:
    Simulation(const Miter& miter, Meter& meter);

    // Returns one of the inputs that shows a difference, if any does.
    std::optional<Assignment> run(const std::function<Batch(std::uint32_t input)>& batch_for);
    // In the last run.
    Batch operator[](Literal literal) const { return values_[literal.node()] ^ Batch::all(literal.negated()); }

private:
    Assignment inputs_in(std::size_t trial) const;

    const Miter& miter_;
    Meter& meter_;
    GrowingArray<Batch> values_;
};

// Whether trying every input would evaluate no more nodes than this, each for a whole batch.
bool can_enumerate(const Miter& miter, std::uint64_t budget, Meter& meter);
// Tries every value of the inputs that matter, counting up.
std::optional<Assignment> enumerate(const Miter& miter, Meter& meter);

}  // namespace bitloom::booleanfu
