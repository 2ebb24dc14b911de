// Goes through the blocks with a cache of slots whose values are at hand, as constants or in temporaries. A read of one
// needs no load, and a store waits if another is likely to replace it. Each join chooses what its cache holds, and the
// edges into it get the loads, stores and moves that make that true. Moving the pointer only renames slots, so a loop
// that walks along the cells carries them from round to round too:
//
//     L1: u8[pointer+1] = u8[pointer+1] + u8[pointer+0]            t3.u8 = u8[pointer+0]
//         u8[pointer+0] = 0                                    L1: t4.u8 = u8[pointer+1] + t3.u8
//         pointer = pointer + 1                           →        u8[pointer+0] = 0
//         if u8[pointer+0] != 0 goto L1                            pointer = pointer + 1
//                                                                  if t4.u8 != 0 { t3.u8 = t4.u8; goto L1 }
//                                                                  u8[pointer+0] = t4.u8

#include <algorithm>
#include <optional>
#include <utility>

#include "ir/fold.hpp"
#include "ir/passes/accesses.hpp"
#include "ir/passes/effects.hpp"
#include "ir/passes/passes.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::ir {
namespace {

struct Cached {
    Operand slot;
    Operand value;       // a constant, or a temporary that keeps its value for as long as the slot does
    bool dirty = false;  // memory may not have it yet
};

using Cache = std::vector<Cached>;
using Code = std::vector<Instruction>;

Instruction move(const Operand& target, const Operand& source) {
    return {.op = Op::move, .target = target, .a = source};
}

auto* find(auto& cache, const Operand& slot) {
    const auto found = ranges::find(cache, slot, &Cached::slot);
    return found == cache.end() ? nullptr : &*found;
}

// No two slots in a cache overlap.
bool touches(const Cache& cache, const Operand& slot) {
    return ranges::any_of(cache, [&](const Cached& each) { return overlap(each.slot, slot); });
}

class Promoter {
public:
    Promoter(Function& function, const Target& target, const Tuning& tuning)
        : function_(function),
          predecessors_(find_predecessors(function)),
          forecast_(function, predecessors_, target, tuning),
          most_cached_(tuning.most_cached),
          definitions_(count_definitions(function)),
          aliases_(function.registers),
          at_start_(function.blocks.size()),
          at_end_(function.blocks.size()) {}

    void run() {
        const auto count = static_cast<BlockId>(function_.blocks.size());
        for (BlockId id = 0; id < count; ++id) {
            if (id == 0 || enter(id)) rewrite(id);
        }
        for (BlockId id = 0; id < count; ++id) {
            for (std::size_t nth = 0; at_end_[id] && nth < function_.blocks[id].successors.size(); ++nth) {
                const BlockId to = function_.blocks[id].successors[nth];
                if (predecessors_[to].size() > 1)
                    insert_on_edge(function_, id, nth, bridge(*at_end_[id], at_start_[to]));
            }
        }
    }

private:
    // Sets the cache for a block's start. Returns false if folded branches have cut the block off.
    bool enter(BlockId id) {
        std::vector<BlockId> sources;
        std::copy_if(predecessors_[id].begin(), predecessors_[id].end(), std::back_inserter(sources),
                     [&](BlockId from) {
                         const std::vector<BlockId>& successors = function_.blocks[from].successors;
                         return at_end_[from] && (successors.size() > 1 || successors[0] == id);
                     });
        const bool is_header = predecessors_[id].back() >= id;
        if (sources.empty() && !is_header) return false;
        if (predecessors_[id].size() == 1) {
            cache_ = *at_end_[sources[0]];
            if (function_.blocks[id].cold) return true;
            write_back([&](const Cached& each) { return !forecast_.ahead_of(id).to(each.slot).written; });
        } else {
            cache_ = at_start_[id] = is_header ? cache_for_loop(id) : cache_for_join(id, sources);
        }
        return true;
    }

    Cache cache_for_loop(BlockId header) {
        Cache cache;
        const Accesses round = forecast_.carried_into(header);
        for (const Access& carried : round.all()) {
            const Access ahead = forecast_.ahead_of(header).to(carried.slot());
            const bool dirty = carried.written && ahead.written;
            if ((ahead.read || dirty) && !touches(cache, carried.slot()))
                cache.push_back({carried.slot(), function_.temporary(carried.bytes), dirty});
        }
        return cache;
    }

    Cache cache_for_join(BlockId id, const std::vector<BlockId>& sources) {
        Cache cache;
        const auto consider = [&](const Operand& slot) {
            const Access ahead = forecast_.ahead_of(id).to(slot);
            const Cached* const first = find(*at_end_[sources[0]], slot);
            bool same = first != nullptr;
            bool always = true;
            bool dirty = false;
            for (const BlockId from : sources) {
                const Cached* const there = find(*at_end_[from], slot);
                same = same && there != nullptr && there->value == first->value;
                if (function_.blocks[from].cold && !function_.blocks[id].cold) continue;
                always = always && there != nullptr;
                dirty = dirty || (there != nullptr && there->dirty && ahead.written);
            }
            if (same && (first->value.is_constant() || ahead.read || dirty)) {
                cache.push_back({slot, first->value, dirty});
            } else if (always ? ahead.read || dirty : ahead.read && dirty) {
                cache.push_back({slot, function_.temporary(slot.bytes), dirty});
            }
        };
        for (const BlockId from : sources) {
            if (function_.blocks[from].cold && !function_.blocks[id].cold) continue;
            for (const Cached& each : *at_end_[from]) {
                if (forecast_.is_blurred(id) && each.slot.base == pointer_register) continue;
                if (cache.size() < most_cached_ && !touches(cache, each.slot)) consider(each.slot);
            }
        }
        return cache;
    }

    // The code that turns one cache into another.
    Code bridge(const Cache& from, const Cache& to) {
        Code code;
        for (const Cached& each : from) {
            const Cached* const kept = find(to, each.slot);
            if (each.dirty && (kept == nullptr || !kept->dirty)) code.push_back(move(each.slot, each.value));
        }
        Code moves;
        for (const Cached& each : to) {
            const Cached* const there = find(from, each.slot);
            if (there == nullptr || there->value != each.value) {
                moves.push_back(move(each.value, there != nullptr ? there->value : each.slot));
            }
        }
        append_at_once(code, std::move(moves), [&] { return function_.temporary(); });
        return code;
    }

    void write_back(const auto& chosen) {
        for (Cached& each : cache_) {
            if (each.dirty && chosen(each)) {
                code_.push_back(move(each.slot, each.value));
                each.dirty = false;
            }
        }
    }

    void evict(const auto& chosen) {
        write_back(chosen);
        std::erase_if(cache_, chosen);
    }

    void remember(const Cached& entry) {
        if (cache_.size() >= most_cached_) {
            evict([oldest = cache_.front().slot](const Cached& each) { return each.slot == oldest; });
        }
        cache_.push_back(entry);
    }

    // Whether the operand has one value wherever it is read. The temporaries that this pass makes all do.
    bool is_stable(const Operand& operand) const {
        return operand.is_constant() ||
               (operand.is_temporary() && (operand.base >= definitions_.size() || definitions_[operand.base] == 1));
    }

    void resolve_alias(Operand& operand) const {
        if (!operand.mentions_temporary() || !aliases_[operand.base].exists()) return;
        const Operand& alias = aliases_[operand.base];
        if (operand.is_register()) operand = narrowed(alias, operand.bytes);
        if (operand.is_memory() && alias.is_register() && alias.bytes == 8) operand.base = alias.base;
    }

    Access next_mention() {
        const Access access = mentions_.back();
        mentions_.pop_back();
        return access;
    }

    void rewrite(BlockId id) {
        forecast_.list_mentions(id, mentions_);
        Block& block = function_.blocks[id];
        for (Instruction instruction : block.instructions) {
            function_.meter().spend(64);

            for_each_source(instruction, [&](Operand& source) {
                resolve_alias(source);
                if (!is_strided(instruction.op) && source.is_memory()) read(source, instruction.target == source);
            });
            if (instruction.target.is_memory()) resolve_alias(instruction.target);
            fold(instruction);
            yield_to(effects_of(function_, instruction));
            if (instruction.target.is_memory() && !is_sweep(instruction.op)) {
                write(instruction);
            } else {
                if (instruction.op == Op::move && instruction.target.is_temporary() && is_stable(instruction.target) &&
                    is_stable(instruction.a)) {
                    aliases_[instruction.target.base] = narrowed(instruction.a, instruction.target.bytes);
                }
                code_.push_back(instruction);
            }
        }
        block.instructions = code_;
        code_.clear();
        fold_end(block);
        at_end_[id] = std::exchange(cache_, {});
    }

    static void fold_end(Block& block) {
        Instruction& last = block.instructions.back();
        std::optional<std::size_t> nth;
        if (last.op == Op::dispatch && last.a.is_constant()) nth = static_cast<std::size_t>(last.a.value);
        if (const auto holds = last.op == Op::branch ? outcome(last.condition, last.a, last.b) : std::nullopt) {
            nth = *holds ? 0 : 1;
        }
        if (!nth || *nth >= block.successors.size()) return;
        block.successors = {block.successors[*nth]};
        last = {Op::jump};
    }

    // Comes before an instruction with these effects.
    void yield_to(const Effects& effects) {
        if (!effects.any()) return;
        write_back([&](const Cached& each) { return effects.may_read(each.slot); });
        evict([&](const Cached& each) {
            return effects.may_write(each.slot) || !is_slot(after_step(each.slot, effects.pointer_step));
        });
        follow_pointer(cache_, effects.pointer_step);
    }

    void evict_overlapping(const Operand& memory) {
        evict([&](const Cached& each) { return each.slot != memory && overlap(each.slot, memory); });
    }

    // `updates` says that the same instruction writes the slot.
    void read(Operand& source, bool updates) {
        evict_overlapping(source);
        if (!forecast_.promotes(source)) return;
        const Operand slot = source;
        const Access later = next_mention();
        if (const Cached* const cached = find(cache_, slot)) {
            source = cached->value;
            if (source.is_constant() || later.read || updates || (cached->dirty && later.written)) return;
            evict([&](const Cached& each) { return each.slot == slot; });
        } else if (later.read) {
            const Operand copy = function_.temporary(slot.bytes);
            code_.push_back(move(copy, slot));
            remember({slot, copy});
            source = copy;
        }
    }

    void write(Instruction instruction) {
        const Operand slot = instruction.target;
        evict_overlapping(slot);
        if (!forecast_.promotes(slot)) return code_.push_back(instruction);
        const Access later = next_mention();
        Operand value =
            instruction.op == Op::move && is_stable(instruction.a) ? narrowed(instruction.a, slot.bytes) : Operand{};
        bool stored = false;
        if (const Cached* const old = find(cache_, slot)) {
            stored = old->value == value && !old->dirty;
            cache_.erase(cache_.begin() + (old - cache_.data()));
        }
        if (!value.exists()) {
            if (instruction.op == Op::discard || !(later.read || later.written)) return code_.push_back(instruction);
            value = instruction.target = function_.temporary(slot.bytes);
            code_.push_back(instruction);
        }
        const bool dirty = !stored && later.written;
        if (!stored && !dirty) code_.push_back(move(slot, value));
        // The forecast sees only so far, and what is written to the context is there to be read.
        if (value.is_constant() || later.read || dirty || slot.base == context_register) remember({slot, value, dirty});
    }

    Function& function_;
    Lists predecessors_;
    Forecast forecast_;
    std::size_t most_cached_;
    std::vector<std::uint32_t> definitions_;
    std::vector<Operand> aliases_;              // by temporary: what it is always equal to
    std::vector<Cache> at_start_;               // by block, for joins
    std::vector<std::optional<Cache>> at_end_;  // by block, once it is rewritten

    // For the block that is being rewritten.
    Cache cache_;
    Code code_;
    std::vector<Access> mentions_;
};

}  // namespace

void promote_cells(Function& function, const Target& target, const Tuning& tuning) {
    Promoter(function, target, tuning).run();
    tidy(function);
}

}  // namespace bitloom::ir
