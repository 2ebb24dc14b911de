// One pass along the layout. When the registers run out, the temporary whose next read is farthest goes to its spill
// slot, and it comes back when it is wanted again, so a temporary may have many homes in its life. A block starts as
// the one before it ended, except that a loop's header fetches what the loop reads and, if the loop is short of
// registers, spills what it does not. At the end each edge gets the moves that reconcile its two sides.

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "ir/layout.hpp"
#include "ir/liveness.hpp"
#include "ir/passes/next_use.hpp"
#include "ir/passes/passes.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::ir {
namespace {

constexpr std::uint8_t homeless = UINT8_MAX;

struct Tenant {
    Register temporary;
    std::uint8_t home;
    bool saved = false;  // its spill slot has the value too
};

// Live temporaries that are not among these are in their slots.
using Tenants = std::vector<Tenant>;

auto* tenant_of(auto& tenants, Register temporary) {
    const auto found = ranges::find(tenants, temporary, &Tenant::temporary);
    return found == tenants.end() ? nullptr : &*found;
}

Operand machine_register(std::uint8_t home) { return Operand::of(first_temporary + home); }
std::uint64_t bit_of(std::uint8_t home) { return home == homeless ? 0 : std::uint64_t{1} << home; }

std::uint64_t homes_of(const Tenants& tenants) {
    std::uint64_t homes = 0;
    for (const Tenant& tenant : tenants) homes |= bit_of(tenant.home);
    return homes;
}

class Allocator {
public:
    Allocator(Function& function, const Target& target)
        : function_(function),
          count_(target.registers),
          order_(layout(function)),
          predecessors_(find_predecessors(function)),
          loops_(function, predecessors_),
          live_(find_live(function, predecessors_)),
          next_uses_(function, loops_, order_),
          temporaries_(function.registers),
          at_start_(order_.size()),
          at_end_(order_.size()),
          pressure_(order_.size()),
          deaths_(order_.size()) {}

    void run() {
        for (auto id = static_cast<BlockId>(order_.size()); id-- > 0;) survey(id);
        for (const BlockId id : order_) {
            block_ = id;
            if (id != 0) enter();
            at_start_[id] = tenants_;
            rewrite();
            at_end_[id] = tenants_;
        }
        for (const BlockId id : order_) {
            for (std::size_t nth = 0; nth < function_.blocks[id].successors.size(); ++nth) {
                insert_on_edge(function_, id, nth, reconcile(*at_end_[id], function_.blocks[id].successors[nth]));
            }
        }
        function_.registers = first_temporary + count_;
    }

private:
    struct Temporary {
        Register copied_to = 0;  // sharing that one's home saves a move
        std::int32_t slot = -1;
        BlockId live_in_survey = no_block;
        std::uint8_t last_home = homeless;
    };

    // A temporary that is not live after the nth instruction of its block, which reads or writes it.
    struct Death {
        std::uint32_t nth;
        Register temporary;
        bool unread;
    };

    // Finds the block's deaths, last first, and how many temporaries its loop needs at once.
    void survey(BlockId id) {
        const auto& [instructions, successors, cold, rank] = function_.blocks[id];
        std::uint32_t live = 0;
        const auto revive = [&](Register temporary) {
            const bool dead = std::exchange(temporaries_[temporary].live_in_survey, id) != id;
            live += dead ? 1 : 0;
            return dead;
        };
        for (const BlockId successor : successors)
            std::for_each(live_[successor].begin(), live_[successor].end(), revive);
        for (auto nth = static_cast<std::uint32_t>(instructions.size()); nth-- > 0;) {
            const Instruction& instruction = instructions[nth];
            pressure_[id] = std::max(pressure_[id], live);
            if (const Operand& target = instruction.target; target.is_temporary()) {
                if (revive(target.base)) deaths_[id].push_back({nth, target.base, true});
                temporaries_[target.base].live_in_survey = no_block;
                --live;
                if (instruction.op == Op::move && instruction.a.is_temporary()) {
                    temporaries_[instruction.a.base].copied_to = target.base;
                }
            }
            for_each_use(instruction, [&](const Operand& use) {
                if (revive(use.base)) deaths_[id].push_back({nth, use.base, false});
            });
        }
        const BlockId header = loops_.is_header(id) ? loops_.outer[id] : loops_.innermost[id];
        if (header != no_block && cold == function_.blocks[header].cold) {
            pressure_[header] = std::max(pressure_[header], pressure_[id]);
        }
    }

    void enter() {
        const auto live = live_[block_];
        for (const BlockId from : predecessors_[block_]) {
            if (at_end_[from] && from < block_) tenants_ = *at_end_[from];
        }
        std::erase_if(tenants_, [&](const Tenant& tenant) {
            return !std::binary_search(live.begin(), live.end(), tenant.temporary);
        });
        if (predecessors_[block_].size() == 1) return;
        for (Tenant& tenant : tenants_) tenant.saved = false;
        if (!loops_.is_header(block_)) return;

        const auto distance = [&](Register temporary) { return next_uses_.distance(temporary, block_, 0); };
        std::vector<Register> ranked(live.begin(), live.end());
        ranges::sort(ranked, distance);
        const auto read = static_cast<std::uint32_t>(std::count_if(
            ranked.begin(), ranked.end(), [&](Register each) { return distance(each) < NextUses::beyond_loop; }));
        const std::uint32_t excess = std::max(pressure_[block_], count_) - count_;
        const auto all = static_cast<std::uint32_t>(ranked.size());
        ranked.resize(std::min(std::max(read, all - std::min(all, excess)), count_ - (excess > 0 ? 2 : 0)));
        std::erase_if(tenants_, [&](const Tenant& tenant) { return !ranges::contains(ranked, tenant.temporary); });
        for (const Register temporary : std::span(ranked).first(std::min<std::size_t>(read, ranked.size()))) {
            if (tenant_of(tenants_, temporary) == nullptr) settle(temporary, homeless);
        }
    }

    void rewrite() {
        std::vector<Death>& deaths = deaths_[block_];
        std::vector<Instruction>& instructions = function_.blocks[block_].instructions;
        for (nth_ = 0; nth_ < instructions.size(); ++nth_) {
            function_.meter().spend(32);
            Instruction instruction = instructions[nth_];
            in_use_ = 0;
            for_each_use(instruction, [&](const Operand& use) {
                if (const Tenant* const tenant = tenant_of(tenants_, use.base)) in_use_ |= bit_of(tenant->home);
            });
            for_each_use(instruction, [&](Operand& use) { place_use(use, is_strided(instruction.op)); });
            Register unread = 0;
            for (; !deaths.empty() && deaths.back().nth == nth_; deaths.pop_back()) {
                if (deaths.back().unread) unread = deaths.back().temporary;
                release(deaths.back().temporary);
            }
            if (instruction.target.is_temporary()) place_result(instruction);
            if (unread != 0) release(unread);
            const auto& [op, condition, predictable, index, target, a, b, c, d] = instruction;
            const bool idle = op == Op::move && target.is_register() && a.is_register() && a.base == target.base &&
                              a.bytes >= target.bytes;
            if (!idle) code_.push_back(instruction);
        }
        instructions = code_;
        code_.clear();
    }

    void release(Register temporary) {
        std::erase_if(tenants_, [&](const Tenant& tenant) { return tenant.temporary == temporary; });
    }

    // An engine can read a spill slot as well as a register, except for an address, and where memory means a stride.
    void place_use(Operand& use, bool strided) {
        const Register temporary = use.base;
        const Tenant* tenant = tenant_of(tenants_, temporary);
        if (tenant == nullptr) {
            const bool must = use.is_memory() || strided;
            const std::uint64_t again = must ? 0 : next_uses_.distance(temporary, block_, nth_ + 1);
            if (!make_room(again)) {
                use = Operand::at(frame_register, slot_of(temporary).value, use.bytes);
                return;
            }
            settle(temporary, homeless).saved = true;
            tenant = &tenants_.back();
            in_use_ |= bit_of(tenant->home);
            code_.push_back({.op = Op::move, .target = machine_register(tenant->home), .a = slot_of(temporary)});
        }
        use.base = machine_register(tenant->home).base;
    }

    // The result may take the home of an operand, which the instruction reads before it writes.
    void place_result(Instruction& instruction) {
        const Register temporary = instruction.target.base;
        release(temporary);
        in_use_ = 0;
        if (tenants_.size() == count_ && !make_room(next_uses_.distance(temporary, block_, nth_ + 1))) {
            instruction.target = slot_of(temporary);
            return;
        }
        const Operand& overwritten = instruction.d.exists()   ? instruction.d
                                     : instruction.c.exists() ? instruction.c
                                                              : instruction.a;
        std::uint8_t hint = homeless;
        for (const Operand* operand : {&std::as_const(instruction).b, &std::as_const(instruction).a, &overwritten}) {
            const auto home = static_cast<std::uint8_t>(operand->base - first_temporary);
            if (operand->is_temporary() && (homes_of(tenants_) & bit_of(home)) == 0) hint = home;
        }
        instruction.target.base = machine_register(settle(temporary, hint).home).base;
    }

    // Frees a register, unless all hold something that is read within `distance`.
    bool make_room(std::uint64_t distance) {
        if (tenants_.size() < count_) return true;
        const Tenant* victim = nullptr;
        for (const Tenant& tenant : tenants_) {
            const std::uint64_t next = next_uses_.distance(tenant.temporary, block_, nth_ + 1);
            if ((in_use_ & bit_of(tenant.home)) != 0 || next < distance) continue;
            victim = &tenant;
            distance = next;
        }
        if (victim == nullptr) return false;
        if (!victim->saved) code_.push_back(spill(*victim));
        release(victim->temporary);
        return true;
    }

    // Gives a temporary a free register: best of all one that it, or a copy of it, has had before.
    Tenant& settle(Register temporary, std::uint8_t hint) {
        constexpr int most_copies = 4;
        std::uint64_t free = (UINT64_MAX >> (64 - count_)) & ~homes_of(tenants_);
        const auto prefer = [&](std::uint64_t homes) { free = (free & homes) != 0 ? free & homes : free; };
        Register copy = temporary;
        for (int i = 0; i < most_copies && copy != 0; ++i, copy = temporaries_[copy].copied_to) {
            prefer(bit_of(temporaries_[copy].last_home));
        }
        prefer(bit_of(hint));
        if (const BlockId header = loops_.innermost[block_]; header != no_block) prefer(~homes_of(at_start_[header]));
        temporaries_[temporary].last_home = static_cast<std::uint8_t>(std::countr_zero(free));
        return tenants_.emplace_back(Tenant{temporary, temporaries_[temporary].last_home});
    }

    Operand slot_of(Register temporary) {
        std::int32_t& slot = temporaries_[temporary].slot;
        if (slot < 0) slot = static_cast<std::int32_t>(std::exchange(function_.frame_bytes, function_.frame_bytes + 8));
        return Operand::at(frame_register, slot);
    }

    Instruction spill(const Tenant& tenant) {
        return {.op = Op::move, .target = slot_of(tenant.temporary), .a = machine_register(tenant.home)};
    }

    std::vector<Instruction> reconcile(const Tenants& from, BlockId to) {
        std::vector<Instruction> code;
        std::vector<Instruction> moves;
        for (const Register temporary : live_[to]) {
            const Tenant* const before = tenant_of(from, temporary);
            const Tenant* const after = tenant_of(at_start_[to], temporary);
            if (after == nullptr) {
                if (before != nullptr && !before->saved) code.push_back(spill(*before));
            } else if (before == nullptr || before->home != after->home) {
                moves.push_back({.op = Op::move,
                                 .target = machine_register(after->home),
                                 .a = before != nullptr ? machine_register(before->home) : slot_of(temporary)});
            }
        }
        // No temporary has the pointer's number, so that slot is spare.
        append_at_once(code, std::move(moves), [&] { return slot_of(pointer_register); });
        return code;
    }

    Function& function_;
    std::uint32_t count_;
    std::vector<BlockId> order_;
    Lists predecessors_;
    Loops loops_;
    Lists live_;
    NextUses next_uses_;
    std::vector<Temporary> temporaries_;

    // By block.
    std::vector<Tenants> at_start_;
    std::vector<std::optional<Tenants>> at_end_;
    std::vector<std::uint32_t> pressure_;
    std::vector<std::vector<Death>> deaths_;

    // Where the rewriting is.
    BlockId block_ = 0;
    std::uint32_t nth_ = 0;
    Tenants tenants_;
    std::uint64_t in_use_ = 0;  // the homes that the instruction reads
    std::vector<Instruction> code_;
};

}  // namespace

void allocate_registers(Function& function, const Target& target) {
    Allocator(function, target).run();
    tidy(function);
}

}  // namespace bitloom::ir
