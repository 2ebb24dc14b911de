#include "ir/graph.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "runtime/ranges.hpp"

namespace bitloom::ir {

Lists find_predecessors(const Function& function) {
    return {function.blocks.size(), [&](const auto& add) {
                for (BlockId id = 0; id < function.blocks.size(); ++id) {
                    for (const BlockId successor : function.blocks[id].successors) add(successor, id);
                }
            }};
}

// Inner loops come first, and a walk back from a later loop's back edges passes each of them in one step.
Loops::Loops(const Function& function, const Lists& predecessors)
    : innermost(function.blocks.size(), no_block), outer(innermost) {
    std::vector<BlockId> outermost(function.blocks.size());
    std::iota(outermost.begin(), outermost.end(), 0);
    std::vector<BlockId> pending;
    for (auto header = static_cast<BlockId>(function.blocks.size()); header-- > 0;) {
        const auto walk_back_from = [&](BlockId block) {
            function.meter().spend(4);
            std::copy_if(predecessors[block].begin(), predecessors[block].end(), std::back_inserter(pending),
                         [&](BlockId from) { return from >= header; });
        };
        walk_back_from(header);
        if (!pending.empty()) innermost[header] = header;
        while (!pending.empty()) {
            BlockId block = pending.back();
            pending.pop_back();
            while (outermost[block] != block) block = outermost[block] = outermost[outermost[block]];
            if (block == header) continue;
            outermost[block] = (is_header(block) ? outer : innermost)[block] = header;
            walk_back_from(block);
        }
    }
}

std::vector<std::uint32_t> count_definitions(const Function& function) {
    std::vector<std::uint32_t> counts(function.registers);
    for (const Block& block : function.blocks) {
        for (const Instruction& instruction : block.instructions) {
            if (instruction.target.is_register()) ++counts[instruction.target.base];
        }
    }
    return counts;
}

void insert_on_edge(Function& function, BlockId from, std::size_t nth, std::vector<Instruction> instructions) {
    if (instructions.empty()) return;
    Block& source = function.blocks[from];
    if (source.instructions.back().op == Op::jump) {
        source.instructions.insert(source.instructions.end() - 1, instructions.begin(), instructions.end());
        return;
    }
    const BlockId to = std::exchange(source.successors[nth], static_cast<BlockId>(function.blocks.size()));
    const Block& target = function.blocks[to];
    instructions.push_back({Op::jump});
    Block between{std::move(instructions), {to}, source.cold || target.cold, to <= from ? source.rank : target.rank};
    function.blocks.push_back(std::move(between));
}

void append_at_once(std::vector<Instruction>& to, std::vector<Instruction> moves,
                    const std::function<Operand()>& spare) {
    const auto reads = [](const Instruction& move, const Operand& target) { return move.a.mentions(target.base); };
    std::erase_if(moves, [&](const Instruction& move) { return move.a.is_register() && reads(move, move.target); });
    while (!moves.empty()) {
        auto next = ranges::find_if(moves, [&](const Instruction& candidate) {
            return ranges::none_of(moves, [&](const Instruction& move) { return reads(move, candidate.target); });
        });
        if (next == moves.end()) {
            next = moves.begin();
            const Operand overwritten = next->target;
            Operand saved = spare();
            saved.bytes = overwritten.bytes;
            to.push_back({.op = Op::move, .target = saved, .a = overwritten});
            for (Instruction& move : moves) {
                if (!reads(move, overwritten)) continue;
                saved.bytes = move.a.bytes;
                move.a = saved;
            }
        }
        to.push_back(*next);
        moves.erase(next);
    }
}

}  // namespace bitloom::ir
