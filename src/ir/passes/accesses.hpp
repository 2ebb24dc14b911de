// Which slots are about to be used, and which have just been. promote_cells decides by this what is worth a register.
// Nothing here has to be exact: only the nearest few slots count, and rare paths do not.

#pragma once

#include <array>
#include <span>
#include <vector>

#include "ir/graph.hpp"
#include "ir/passes/tuning.hpp"
#include "ir/target.hpp"

namespace bitloom::ir {

struct Access {
    std::int32_t offset = 0;
    std::uint8_t base = 0;
    std::uint8_t bytes = 0;
    bool read = false;  // looking ahead: before it is written
    bool written = false;

    Operand slot() const { return Operand::at(base, offset, bytes); }
    bool is_to(const Operand& slot) const { return offset == slot.value && base == slot.base && bytes == slot.bytes; }
};

// The nearest comes last. Every block has two of these, so they keep off the heap.
class Accesses {
public:
    static constexpr std::size_t capacity = 14;

    std::span<Access> all() { return {items_.data(), size_}; }
    std::span<const Access> all() const { return {items_.data(), size_}; }
    // Neither read nor written, if the list does not have the slot.
    Access to(const Operand& slot) const;
    // Makes the slot the nearest of at most so many.
    Access& touch(const Operand& slot, std::size_t most);
    // Renames the cells as the pointer moves, and drops those that pass the test or are no longer near.
    void update(std::int64_t pointer_step, const auto& drops);

private:
    std::array<Access, capacity> items_;
    std::size_t size_ = 0;
};

class Forecast {
public:
    Forecast(const Function& function, const Lists& predecessors, const Target& target, const Tuning& tuning);

    bool promotes(const Operand& operand) const;

    const Accesses& ahead_of(BlockId block) const { return ahead_[block]; }
    // What a round of the loop with this header leaves behind, as the next round names it.
    Accesses carried_into(BlockId header) const;
    // Whether the paths into a join have moved the pointer by different amounts, so that their cells have little to do
    // with each other. A loop that walks along is not such a join for its own rounds.
    bool is_blurred(BlockId block) const { return blurred_[block]; }

    // For each slot that the block's instructions name, from the last target back to the first source: what happens to
    // it after that mention.
    void list_mentions(BlockId block, std::vector<Access>& mentions) const { look_ahead(block, &mentions); }

private:
    void find_blurred();
    Accesses look_ahead(BlockId block, std::vector<Access>* mentions) const;
    Accesses look_back(BlockId block) const;
    Accesses merged(BlockId block, std::span<const BlockId> neighbours, bool ahead) const;

    const Function& function_;
    const Lists& predecessors_;
    const Target& target_;
    const Tuning& tuning_;
    std::size_t most_;  // slots in a list
    // By block.
    std::vector<bool> blurred_;
    std::vector<Accesses> ahead_;   // from its start
    std::vector<Accesses> behind_;  // from its end, in short loops
};

}  // namespace bitloom::ir
