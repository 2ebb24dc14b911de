// What the plain machine has seen of a program. The optimiser takes guesses from it, and guards them.

#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "languages/bologna/machine.hpp"
#include "languages/bologna/optimiser/algebra.hpp"

namespace bitloom::bologna {

// Whether something has always had the same value.
class Steadiness {
public:
    void see(std::uint64_t value) {
        varies_ = varies_ || (seen_ && value != value_);
        seen_ = true;
        value_ = value;
    }
    bool varies() const { return varies_; }
    bool seen() const { return seen_; }
    std::optional<std::uint64_t> value() const { return seen_ && !varies_ ? std::optional(value_) : std::nullopt; }

private:
    std::uint64_t value_ = 0;
    bool seen_ = false;
    bool varies_ = false;
};

// A cell near a loop's pointer, at the start of its rounds.
struct CellProfile {
    Offset cell;
    bool is_flag = true;  // it has only been 0 or 1
    Steadiness first{};
    Steadiness later{};
};

struct BlockProfile {
    std::uint64_t tests = 0;  // of its opening bracket
    std::uint64_t entries = 0;
    std::uint64_t rounds = 0;
    std::uint64_t most_rounds = 0;  // after one entry
    std::int64_t move = 0;          // of a round: what most have done, if most agree
    std::uint64_t move_lead = 0;
    std::int64_t commands = 0;  // that have run in it, or in short blocks that were skipped
    std::int64_t heat = 0;      // that the driver has not been told of
    std::vector<CellProfile> cells{};

    std::uint64_t old_entries = 0;
    std::uint64_t old_rounds = 0;

    int failures = 0;
    bool fenced = false;  // it runs close to an edge, so that it needs a check of its own
    bool roams = false;   // it has been entered on different cells

    // Of the entries since the profile aged, if there are any.
    std::uint64_t mean_rounds() const {
        if (entries > old_entries) return (rounds - old_rounds) / (entries - old_entries);
        return rounds / std::max<std::uint64_t>(entries, 1);
    }
};

class Profile {
public:
    Profile(const Code& code, const Tuning& tuning, Meter& meter);
    Profile(const Profile&) = delete;
    Profile& operator=(const Profile&) = delete;

    const BlockProfile& operator[](std::uint32_t block) const {
        return has_record(block) ? *by_block_[block] : unseen_;
    }
    bool has_record(std::uint32_t block) const { return by_block_[block] != nullptr; }
    BlockProfile& record(std::uint32_t block) {
        return has_record(block) ? *by_block_[block] : *(by_block_[block] = &records_.emplace_back());
    }

    // Whether the block's code may make guesses that take a side exit.
    bool trusts(std::uint32_t block) const { return (*this)[block].failures < tuning.most_failures; }

    // Starts every mean of rounds afresh.
    void age();

    // Notes the cells at the start of a round.
    void see_round(std::uint32_t block, const State& state, bool first);

    // Whether an edge has stopped or wrapped this move.
    bool meets_edge(std::uint32_t command) const { return edges_[command]; }
    void see_edge(std::uint32_t command) { edges_[command] = true; }

    // A long block that has never been entered is left to the plain machine.
    bool is_unexplored(std::uint32_t block) const { return !is_short(block) && (*this)[block].entries == 0; }

    const Tuning& tuning;

private:
    bool is_short(std::uint32_t block) const;
    void explore(std::uint32_t block);

    const Code& code_;
    Lease lease_;
    MeteredVector<BlockProfile*> by_block_;
    std::deque<BlockProfile, Metered<BlockProfile>> records_;
    BlockProfile unseen_;
    MeteredVector<bool> edges_;  // by command
};

// The commands to compile: the whole program, or one loop whose round the plain machine has just started.
struct Region {
    std::optional<std::uint32_t> loop{};
    std::optional<std::int64_t> pointer{};  // on entry, if the code may count on it

    std::uint32_t begin(const Code& code) const { return loop ? code.blocks[*loop].open : 0; }
    std::uint32_t end(const Code& code) const { return loop ? code.blocks[*loop].close + 1 : code.size(); }
    std::uint32_t depth_of(const Code& code, std::uint32_t block) const {
        return code.blocks[block].depth - (loop ? code.blocks[*loop].depth : 0);
    }
    bool leaves_out(const Code& code, const Profile& profile, std::uint32_t block) const {
        return depth_of(code, block) >= profile.tuning.deepest || (loop && profile.is_unexplored(block));
    }
};

}  // namespace bitloom::bologna
