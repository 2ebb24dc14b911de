// Where the two sides of a branch meet again after a few harmless instructions, both sides run, into fresh temporaries,
// and selects keep the results of the right one.
//
//         if t3 == 0 goto L1                  t6 = t4 + 1
//         t4 = t4 + 1                   →     t4 = t3 == 0 ? t4 : t6
//     L1:

#include <algorithm>
#include <array>

#include "ir/fold.hpp"
#include "ir/graph.hpp"
#include "ir/passes/effects.hpp"
#include "ir/passes/passes.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::ir {
namespace {

bool is_harmless(const Instruction& instruction) {
    const Op op = instruction.op;
    bool harmless = op <= Op::add_product && op != Op::divide && op != Op::trailing_zeros && op != Op::highest_bit &&
                    (instruction.target.is_temporary() || is_slot(instruction.target));
    for_each_source(instruction,
                    [&](const Operand& source) { harmless = harmless && (!source.is_memory() || is_slot(source)); });
    return harmless;
}

bool clash(const Operand& a, const Operand& b) {
    return a.kind == b.kind && (a.is_register() ? a.base == b.base : a.is_memory() && overlap(a, b));
}

// The branch's own test may read memory behind a temporary, which can be any cell.
bool may_change(const Operand& target, const Operand& source) {
    const bool unnamed = source.is_memory() && source.mentions_temporary();
    return clash(target, source) || (unnamed && (target.is_memory() || target.base == source.base));
}

// The straight code that stands for one branch and its sides.
class Conversion {
public:
    Conversion(Function& function, const std::vector<std::uint32_t>& definitions)
        : function_(function), definitions_(definitions) {}

    // `side` is 0 for where the test holds. Returns false if the block cannot run on the other side too.
    bool add(const Block& block, std::size_t side) {
        for (Instruction instruction : std::span(block.instructions).first(block.instructions.size() - 1)) {
            if (instruction.op == Op::comment) continue;
            if (!is_harmless(instruction)) return false;
            bool whole = true;
            for_each_source(instruction, [&](Operand& source) {
                const Choice* const choice = find(source);
                if (choice == nullptr) return;
                whole =
                    whole && (source == choice->place || (source.is_register() && source.bytes < choice->place.bytes));
                source = narrowed(choice->values[side], source.bytes);
            });
            const Operand place = instruction.target;
            if (!whole || (find(place) != nullptr && find(place)->place != place)) return false;
            // A temporary that is written only here is read only on this side.
            if (place.is_register() && place.base < definitions_.size() && definitions_[place.base] == 1) {
                code_.push_back(instruction);
                continue;
            }
            if (find(place) == nullptr) choices_.push_back({place, {place, place}});
            if (instruction.op == Op::move && !instruction.a.is_memory()) {
                find(place)->values[side] = narrowed(instruction.a, place.bytes);
            } else {
                find(place)->values[side] = instruction.target = function_.temporary(place.bytes);
                code_.push_back(instruction);
            }
        }
        return true;
    }

    int cost() const { return static_cast<int>(code_.size() + 2 * choices_.size()); }

    // Replaces the branch at the end of `to`.
    void finish(std::vector<Instruction>& to) {
        const Instruction branch = to.back();
        to.pop_back();
        to.insert(to.end(), code_.begin(), code_.end());
        std::vector<Instruction> selects;
        for (const auto& [place, values] : choices_) {
            selects.push_back(
                {Op::select, branch.condition, false, 0, place, branch.a, branch.b, values[0], values[1]});
        }
        // A select whose target a later one reads has to wait.
        std::vector<Instruction> late;
        for (auto select = selects.begin(); select != selects.end(); ++select) {
            bool read = false;
            for (const Instruction& later : std::span(selects).subspan(select - selects.begin() + 1)) {
                for_each_source(later,
                                [&](const Operand& source) { read = read || may_change(select->target, source); });
            }
            if (read) {
                late.push_back(
                    {.op = Op::move, .target = select->target, .a = function_.temporary(select->target.bytes)});
                select->target = late.back().a;
            }
            fold(to.emplace_back(*select));
        }
        to.insert(to.end(), late.begin(), late.end());
        to.push_back({Op::jump});
    }

    // Whether each temporary that only one side writes has a value on the other.
    bool is_defined(std::span<const Register> live) const {
        return ranges::all_of(choices_, [&](const Choice& choice) {
            return !choice.place.is_register() || std::binary_search(live.begin(), live.end(), choice.place.base) ||
                   (!clash(choice.values[0], choice.place) && !clash(choice.values[1], choice.place));
        });
    }

private:
    struct Choice {
        Operand place;
        std::array<Operand, 2> values;  // by side
    };

    Choice* find(const Operand& place) {
        const auto found = ranges::find_if(choices_, [&](const Choice& each) { return clash(each.place, place); });
        return found == choices_.end() ? nullptr : &*found;
    }

    Function& function_;
    const std::vector<std::uint32_t>& definitions_;
    std::vector<Instruction> code_;
    std::vector<Choice> choices_;
};

}  // namespace

void make_selects(Function& function, const Target& target) {
    if (target.branch_cost == 0) return;
    const Lists predecessors = find_predecessors(function);
    const std::vector<std::uint32_t> definitions = count_definitions(function);
    std::optional<Lists> live;
    const auto is_side = [&](BlockId id) {
        const Block& block = function.blocks[id];
        return predecessors[id].size() == 1 && block.instructions.back().op == Op::jump &&
               std::ssize(block.instructions) <= target.branch_cost;
    };
    const auto after = [&](BlockId id) { return is_side(id) ? function.blocks[id].successors[0] : id; };
    bool changed = false;
    for (Block& block : function.blocks) {
        if (block.instructions.back().op != Op::branch || block.instructions.back().predictable) continue;
        const std::array<BlockId, 2> sides{block.successors[0], block.successors[1]};
        if (after(sides[0]) != after(sides[1]) || function.blocks[sides[0]].cold != function.blocks[sides[1]].cold)
            continue;
        if (!live) live = find_live(function, predecessors);
        Conversion conversion(function, definitions);
        const auto add = [&](std::size_t side) {
            return !is_side(sides[side]) || conversion.add(function.blocks[sides[side]], side);
        };
        if (!add(0) || !add(1) || conversion.cost() > target.branch_cost) continue;
        std::vector<Register> live_here;
        std::set_union((*live)[sides[0]].begin(), (*live)[sides[0]].end(), (*live)[sides[1]].begin(),
                       (*live)[sides[1]].end(), std::back_inserter(live_here));
        if (!conversion.is_defined(live_here)) continue;
        conversion.finish(block.instructions);
        block.successors = {after(sides[0])};
        changed = true;
    }
    if (changed) tidy(function);
}

}  // namespace bitloom::ir
