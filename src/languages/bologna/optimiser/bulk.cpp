// A sweep is a straight round that moves by a stride. Each round has an *extent* on each lane, at whose front it meets
// a fresh cell, and at whose rear it leaves one for good. The cells between are *inherited* from the round before. Many
// rounds can be taken at once if each of those always holds
//
//   - a constant, as the cell does that `[>>>[-<<<<+>>>>]>]` has just emptied;
//   - what it held before the sweep, plus a constant, as the tested cell does in `[-<+]`; or
//   - a value that travels along, perhaps counting, as in `[-[->>+<<]>>]`, which adds it to each fresh cell and so
//     needs those to be 0.
//
// The rounds are then counted by a search or by the traveller, and each lane that changes gets a pass or two.

#include <cstdlib>
#include <map>
#include <utility>

#include "languages/bologna/optimiser/optimise.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

class BulkPlanner {
public:
    BulkPlanner(const Effect& round, const Job& job)
        : round_(round), tuning_(job.tuning), algebra_(job.algebra), stride_(round.move) {}

    std::optional<Bulk> plan() {
        if (!find_extents()) return std::nullopt;
        resolve();
        if (!assume_clear_lanes() || !find_travellers() || !find_stop() || !plan_passes()) return std::nullopt;
        for (const auto& [cell, value] : steady_.assignments) {
            const Expr old = algebra_.cell(cell);
            if (cell == extent_of(cell).front) continue;
            if (algebra_.value(value)) {
                bulk_.guards.push_back({algebra_.is_zero(algebra_.subtract(old, value)), Block::none});
            } else {
                bulk_.before.assign(cell, algebra_.plus(old, -algebra_[value].constant), algebra_);
            }
            bulk_.after.assign(cell, value, algebra_);
        }
        // A lane that is 0 ahead and stays 0 behind needs no pass, once its extent is cleared.
        for (const Offset front : bulk_.clear_lanes) {
            for (Offset cell = extent_of(front).rear; cell != front; cell += stride_)
                bulk_.before.assign(cell, Algebra::zero, algebra_);
        }
        return std::move(bulk_);
    }

private:
    struct Extent {
        Offset rear;
        Offset front;
    };

    Offset lane_of(Offset cell) const { return (cell % stride_ + std::abs(stride_)) % stride_; }
    const Extent& extent_of(Offset cell) const { return extents_.at(lane_of(cell)); }
    bool is_ahead(Offset a, Offset b) const { return stride_ > 0 ? a > b : a < b; }

    bool find_extents() {
        std::vector<Offset> cells = cells_read(round_, algebra_);
        cells.push_back(0);
        for (const Assignment& assignment : round_.assignments) cells.push_back(assignment.cell);
        for (const Offset cell : cells) {
            Extent& extent = extents_.try_emplace(lane_of(cell), Extent{cell, cell}).first->second;
            if (is_ahead(cell, extent.front)) extent.front = cell;
            if (is_ahead(extent.rear, cell)) extent.rear = cell;
        }
        for (const auto& [lane, extent] : extents_) {
            for (Offset cell = extent.rear; cell != extent.front; cell += stride_) {
                unresolved_.push_back(cell);
                if (unresolved_.size() > tuning_.most_inherited) return false;
            }
        }
        return true;
    }

    // What a round leaves in a cell.
    Expr left_in(Offset cell) { return steady_.after(round_.value_of(cell, algebra_), algebra_); }
    bool is_unresolved(Offset cell) const { return ranges::contains(unresolved_, cell); }

    // Moves the inherited cells that are of the first two kinds to `steady_`.
    void resolve() {
        const auto resolves = [&](Offset cell) {
            const Expr value = left_in(cell + stride_);
            const auto added = algebra_.value(algebra_.subtract(value, algebra_.cell(cell + stride_)));
            if (!algebra_.value(value) && (!added || is_unresolved(cell + stride_))) return false;
            steady_.assign(cell, added ? algebra_.plus(algebra_.cell(cell), *added) : value, algebra_);
            return true;
        };
        for (auto cell = unresolved_.begin(); (cell = ranges::find_if(unresolved_, resolves)) != unresolved_.end();)
            unresolved_.erase(cell);
    }

    // Takes the lanes whose old contents would get into a traveller to be 0, and resolves anew.
    bool assume_clear_lanes() {
        for (const Offset cell : unresolved_) {
            for (const Offset read : cells_read(left_in(cell + stride_), algebra_)) {
                const Offset front = extent_of(read).front;
                if (!is_unresolved(read) && !ranges::contains(bulk_.clear_lanes, front))
                    bulk_.clear_lanes.push_back(front);
            }
        }
        if (bulk_.clear_lanes.empty()) return true;
        steady_ = {};
        for (const Offset front : bulk_.clear_lanes) steady_.assign(front, Algebra::zero, algebra_);
        unresolved_.clear();
        const bool found = find_extents();
        resolve();
        return found;
    }

    bool find_travellers() {
        for (const Offset cell : unresolved_) {
            const auto step = algebra_.value(algebra_.subtract(left_in(cell + stride_), algebra_.cell(cell)));
            if (!step || !tuning_.travellers) return false;
            bulk_.travellers.push_back({cell, *step});
        }
        return true;
    }

    bool find_stop() {
        const Expr tested = steady_.value_of(0, algebra_);
        if (is_unresolved(0)) {
            const std::int64_t step =
                algebra_.as_signed(ranges::find(bulk_.travellers, 0, &Bulk::Traveller::cell)->step);
            return step >= -1 && step <= 1;
        }
        if (!algebra_.value(tested)) bulk_.stop = -algebra_[tested].constant & algebra_.mask();
        return tested != Algebra::zero;
    }

    // The passes that give a lane its final values. Only the first may read other cells of the same lane.
    std::optional<std::vector<Bulk::Pass>> passes_for(const Extent& extent) {
        const Formula& final = algebra_[left_in(extent.rear)];
        const bool clear = ranges::contains(bulk_.clear_lanes, extent.front);
        bool keeps = clear;
        std::vector<Bulk::Pass> passes;
        for (const auto& [atom, coefficient] : final.terms) {
            const Offset source = algebra_[atom].index;
            const std::int64_t factor = algebra_.as_signed(coefficient);
            if (algebra_[atom].kind != Formula::Kind::cell || is_unresolved(source) ||
                factor < -tuning_.largest_factor || factor > tuning_.largest_factor)
                return std::nullopt;
            if (source == extent.rear && factor == 1) {
                keeps = true;
                continue;
            }
            for (std::int64_t i = 0; i < std::abs(factor); ++i) {
                const Bulk::Pass pass{factor > 0 ? ir::Op::sweep_add : ir::Op::sweep_subtract, extent.rear, source};
                passes.insert(lane_of(source) == lane_of(extent.rear) ? passes.begin() : passes.end(), pass);
            }
        }
        if (final.constant != 0) passes.push_back({ir::Op::sweep_add, extent.rear, std::nullopt, final.constant});
        if (!keeps && (passes.empty() || passes[0].op != ir::Op::sweep_add))
            passes.insert(passes.begin(), {ir::Op::sweep_add, extent.rear, std::nullopt});
        if (!keeps) passes[0].op = ir::Op::sweep_move;
        const auto reads_own_lane = [&](const Bulk::Pass& pass) {
            return pass.source && lane_of(*pass.source) == lane_of(extent.rear);
        };
        if (!passes.empty() && std::any_of(passes.begin() + 1, passes.end(), reads_own_lane)) return std::nullopt;
        return passes;
    }

    // A lane is written only when no other has still to read it.
    bool plan_passes() {
        std::map<Offset, std::vector<Bulk::Pass>> waiting;
        for (const auto& [lane, extent] : extents_) {
            auto passes = passes_for(extent);
            if (!passes) return false;
            waiting[lane] = std::move(*passes);
        }
        const auto is_free = [&](const auto& candidate) {
            const auto reads = [&](const Bulk::Pass& pass) {
                return pass.source && lane_of(*pass.source) == candidate.first;
            };
            return candidate.second.empty() || ranges::none_of(waiting, [&](const auto& other) {
                       return other.first != candidate.first && ranges::any_of(other.second, reads);
                   });
        };
        for (auto next = waiting.begin(); (next = ranges::find_if(waiting, is_free)) != waiting.end();
             waiting.erase(next)) {
            bulk_.passes.insert(bulk_.passes.end(), next->second.begin(), next->second.end());
        }
        return waiting.empty() && bulk_.passes.size() <= tuning_.most_passes;
    }

    const Effect& round_;
    const Tuning& tuning_;
    Algebra& algebra_;
    Offset stride_;
    std::map<Offset, Extent> extents_;  // by lane
    std::vector<Offset> unresolved_;    // inherited cells
    Effect steady_;                     // what cells hold at a round's start, in terms of the tape before the sweep
    Bulk bulk_;
};

}  // namespace

std::optional<Bulk> plan_bulk(const Effect& round, Job& job) { return BulkPlanner(round, job).plan(); }

}  // namespace bitloom::bologna
