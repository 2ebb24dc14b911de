// The control-flow graph of a tidied function. Its blocks are in reverse postorder, so an edge that does not lead to a
// later block is a back edge, and its target is a loop's header.

#pragma once

#include <functional>
#include <span>
#include <vector>

#include "ir/ir.hpp"

namespace bitloom::ir {

// For each of some keys, a list of numbers in the order in which they were given.
class Lists {
public:
    // `enumerate` calls its argument with every key and number. It runs twice.
    Lists(std::size_t keys, const auto& enumerate) : ends_(keys + 2) {
        enumerate([&](std::uint32_t key, std::uint32_t) { ++ends_[key + 2]; });
        for (std::size_t i = 2; i < ends_.size(); ++i) ends_[i] += ends_[i - 1];
        numbers_.resize(ends_.back());
        enumerate([&](std::uint32_t key, std::uint32_t number) { numbers_[ends_[key + 1]++] = number; });
    }

    std::span<const std::uint32_t> operator[](std::uint32_t key) const {
        return {numbers_.data() + ends_[key], ends_[key + 1] - ends_[key]};
    }

private:
    std::vector<std::uint32_t> ends_;
    std::vector<std::uint32_t> numbers_;
};

// By block, in ascending order, and once for each edge.
Lists find_predecessors(const Function& function);

// Where a cycle can be entered in several places, its loop is the part from the header on.
struct Loops {
    Loops(const Function& function, const Lists& predecessors);

    bool is_header(BlockId block) const { return innermost[block] == block; }

    std::vector<BlockId> innermost;  // by block: its loop's header, or no_block
    std::vector<BlockId> outer;      // by header: that of the loop round its own, or no_block
};

// By register: how many instructions write it.
std::vector<std::uint32_t> count_definitions(const Function& function);

// Makes the instructions run on the way from a block to its nth successor. The function then needs tidying.
void insert_on_edge(Function& function, BlockId from, std::size_t nth, std::vector<Instruction> instructions);

// Appends moves to registers, which are to happen all at once, in an order that has the same effect. `spare` gives a
// place to break a cycle with.
void append_at_once(std::vector<Instruction>& to, std::vector<Instruction> moves,
                    const std::function<Operand()>& spare);

}  // namespace bitloom::ir
