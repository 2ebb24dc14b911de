#include "languages/bologna/compiler/lower.hpp"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <span>
#include <utility>

#include "languages/bologna/compiler/commands.hpp"
#include "languages/bologna/compiler/sweeps.hpp"
#include "languages/bologna/compiler/trail_code.hpp"

namespace bitloom::bologna {
namespace {

using ir::Label;
using ir::Value;

constexpr ir::Helper refuel{"refuel", [](ir::Context& base, std::int64_t, std::int64_t) -> std::int64_t {
                                auto& context = static_cast<TapeContext&>(base);
                                context.settle();
                                context.trails = {};
                                if (context.code.rules.edge == Edge::none)
                                    context.start_at(context.state.tape.index_of(context.pointer));
                                return 0;
                            }};

constexpr Range here{0, 0};

class TreeLowering {
public:
    TreeLowering(Job& job, const TapeContext& context)
        : job_(job),
          context_(context),
          rules_(job.code.rules),
          builder_(context, refuel),
          cells_(builder_, context),
          block_(job.region.loop.value_or(Block::none)) {}

    Lowered run(const Body& body) {
        assert(job_.target.short_offset <= ir::near_bytes);
        trails_ = plan_trails(body, job_);
        lower(body, job_.region.end(job_.code));
        leave({job_.region.end(job_.code), cells_.lag, Block::none});
        return {builder_.finish(), std::move(handovers_), cells_.reach()};
    }

private:
    // A loop that is being written.
    struct Frame {
        const Loop& loop;
        const Block& block;
        const BlockProfile& profile;
        Label head;
        Label after;
        std::int64_t lag;  // at both of those
    };

    Expressions expressions() { return {cells_, job_.algebra, job_.target}; }
    Handover at(std::uint32_t command) const { return {command, cells_.lag, block_}; }

    void leave(const Handover& handover) {
        builder_.leave(handovers_.size());
        handovers_.push_back(handover);
    }

    void leave_if(const ir::Test& test, const Handover& handover) {
        builder_.rarely(test, [&] { leave(handover); });
    }

    // Gives `fail_if` the tests for those of the cells that are not yet known to exist.
    void check_range(Range wanted, const auto& fail_if) {
        if (wanted.lowest < checked_.lowest)
            fail_if(below(cells_.address(wanted.lowest), builder_.member(context_.first)));
        if (wanted.highest > checked_.highest)
            fail_if(below(builder_.member(context_.last), cells_.address(wanted.highest)));
        checked_.include(wanted);
    }

    // One check serves all the nodes up to the next move that is not known.
    void check_ahead(std::span<const Node> nodes, std::uint32_t end) {
        if (rules_.edge == Edge::none || checked_.contains(footprint_of(nodes.front(), job_).visits)) return;
        Handover handover = at(nodes.front().command);
        Range wanted;
        std::size_t count = 0;
        for (Offset offset = 0; count < std::min(nodes.size(), tuning_.nodes_per_check); ++count) {
            const Footprint footprint = footprint_of(nodes[count], job_);
            if (!footprint.move) break;
            wanted.include(footprint.visits.moved(offset));
            offset += *footprint.move;
        }
        handover.checked_to = count < nodes.size() ? nodes[count].command : end;
        check_range(wanted, [&](const ir::Test& missing) { leave_if(missing, handover); });
    }

    // `end` is the command after the body.
    void lower(const Body& body, std::uint32_t end) {
        for (std::size_t i = 0; i < body.size(); ++i) {
            ++cells_.unpaid;
            check_ahead(std::span(body).subspan(i), end);
            const auto notes = trails_.find(&body[i]);
            if (notes != trails_.end()) lower_trims(notes->second.before, cells_);
            if (notes != trails_.end() && notes->second.follows) {
                lower(std::get<Loop>(body[i].what), body[i].command, notes->second.follows);
            } else {
                std::visit([&](const auto& what) { lower(what, body[i].command); }, body[i].what);
            }
            if (notes != trails_.end()) lower_trims(notes->second.after, cells_);
        }
    }

    void apply(const Effect& effect, const std::function<void(const ir::Test&, const Guard&)>& fail_if) {
        expressions().apply(effect, fail_if);
        checked_ = checked_.moved(-effect.move);
        checked_ = checked_.contains(here) ? checked_ : here;
        if (std::abs(cells_.lag) > tuning_.longest_lag) cells_.set_lag(0);
    }

    void lower(const Effect& effect, std::uint32_t command) {
        apply(effect, [&](const ir::Test& fails, const Guard& guard) {
            leave_if(fails, {command, cells_.lag, block_, guard.block});
        });
    }

    void lower(const Print& print, std::uint32_t /*command*/) { lower_print(print, expressions(), cells_); }
    void lower(Read /*read*/, std::uint32_t command) { lower_read(command, cells_); }
    void lower(Exit /*exit*/, std::uint32_t command) { leave(at(command)); }

    void lower(const Place& place, std::uint32_t command) {
        lower_place(place, expressions(), cells_, [&](const ir::Test& missing) { leave_if(missing, at(command)); });
        checked_ = here;
    }

    void lower(const Loop& loop, std::uint32_t /*command*/, std::optional<std::uint8_t> trail = {}) {
        const bool repeats = loop.kind != Loop::Kind::once;
        // A loop that moves takes the register with it, and on a tape with edges that must stay within the padding.
        const bool carries = repeats || (loop.footprint.move != 0 && rules_.edge != Edge::none);
        if (carries && std::abs(cells_.lag) * cells_.bytes > job_.target.short_offset) cells_.set_lag(0);
        const Frame frame{
            loop,      job_.code.blocks[loop.block], job_.profile[loop.block], builder_.label(), builder_.label(),
            cells_.lag};
        const Range checked_after = loop.footprint.move == 0 ? checked_ : here;
        const std::uint32_t outer = std::exchange(block_, loop.block);
        const bool scans = is_plain_scan(loop);
        const bool searches = scans && (starts_in_bulk(loop) || (!unrolls(frame) && loop.distance != Distance::near));
        // A search needs no test before it, where a test would not be the quicker way to pass a 0.
        const bool untested = searches && tuning_.untested_share * frame.profile.entries >= frame.profile.tests;
        if (trail || (!loop.entered && !untested)) builder_.branch(!expressions().test(loop.test), frame.after, true);
        if (trail) {
            assert(scans && !loop.entered);
            lower_scan_on_trail(*trail, *loop.footprint.move, frame.after, cells_);
        } else if (searches) {
            lower_scan(*loop.footprint.move, !starts_in_bulk(loop), cells_);
        } else if (!repeats) {
            lower_round(frame);
        } else {
            const std::int64_t unpaid_before = std::exchange(cells_.unpaid, 1);
            checked_ = checked_after;
            if (loop.kind == Loop::Kind::counted) lower_for(frame);
            if (loop.kind == Loop::Kind::while_set) lower_while(frame, scans);
            cells_.unpaid += unpaid_before;
        }
        builder_.place(frame.after);
        checked_ = checked_after;
        if (scans && rules_.edge != Edge::none) check_after_scan(frame, *loop.footprint.move);
        block_ = outer;
    }

    // If a scan has run off the tape, the plain machine takes its last round again.
    void check_after_scan(const Frame& frame, Offset stride) {
        const Value address = cells_.address(0);
        leave_if(stride > 0 ? below(builder_.member(context_.last), address)
                            : below(address, builder_.member(context_.first)),
                 {frame.block.open + 1, cells_.lag - stride, block_});
    }

    void lower_round(const Frame& frame) {
        lower(frame.loop.body, frame.block.close);
        cells_.set_lag(frame.lag);
    }

    // Ends a round, and leaves in `unpaid` what a round that ends early may owe.
    void repeat_if(const Frame& frame, const auto& test) {
        builder_.spend(cells_.unpaid);
        builder_.branch(test(), frame.head);
    }

    void try_shortcut(const Frame& frame, Label otherwise) {
        const Effect& effect = frame.loop.shortcut->effect;
        const Range checked = checked_;
        check_range(effect.visits, [&](const ir::Test& missing) { builder_.branch(missing, otherwise, true); });
        apply(effect, [&](const ir::Test& fails, const Guard&) { builder_.branch(fails, otherwise, true); });
        cells_.set_lag(frame.lag);
        checked_ = checked;
    }

    // Hands a round to the plain machine if shortcuts have failed too often.
    void lose_patience(const Frame& frame) {
        if (!job_.profile.trusts(frame.loop.block)) return;
        const Value patience = builder_.member(context_.patience);
        builder_.update(patience, ir::Op::add, -1);
        leave_if(patience < 0, {frame.block.open + 1, cells_.lag, block_, block_});
    }

    // Only how far its sweeps go is likely to change as a program runs, and the unit's smaller loops are spared the
    // check.
    void check_shelf_life(const Frame& frame) {
        const std::optional<std::uint32_t> root = job_.region.loop;
        if (!tuning_.reprofiling || !root || 2 * frame.profile.commands < job_.profile[*root].commands) return;
        leave_if(builder_.member_apart(context_.shelf_life) < 0, {frame.block.open + 1, cells_.lag, block_});
    }

    // A round, by way of a shortcut that stands for just one if there is that.
    void lower_any_round(const Frame& frame) {
        if (!frame.loop.shortcut || frame.loop.shortcut->rounds != 1) return lower_round(frame);
        const Label slow = builder_.label();
        const Label done = builder_.label();
        try_shortcut(frame, slow);
        builder_.jump(done);
        builder_.aside([&] {
            builder_.place(slow);
            lose_patience(frame);
            lower_round(frame);
        });
        builder_.place(done);
    }

    void lower_for(const Frame& frame) {
        const Loop& loop = frame.loop;
        const Value count = builder_.member(context_.counts[job_.region.depth_of(job_.code, loop.block)]);
        Expressions operand = expressions();
        if (!loop.entered) builder_.assign(count, lower_amount(loop.count, operand, rules_));
        builder_.place(frame.head);
        if (loop.shortcut && loop.shortcut->rounds > 1) {
            const Label singly = builder_.label();
            builder_.branch(count < loop.shortcut->rounds + 1, singly, true);
            try_shortcut(frame, singly);
            builder_.update(count, ir::Op::subtract, loop.shortcut->rounds);
            builder_.place(singly);
        }
        lower_any_round(frame);
        builder_.update(count, ir::Op::add, -1);
        repeat_if(frame, [&] { return count != 0; });
    }

    void lower_while(const Frame& frame, bool scans) {
        const Loop& loop = frame.loop;
        const Effect* const straight = sole_effect(loop.body);
        if (straight != nullptr && straight->move != 0) return lower_sweep(frame, *straight, scans);
        builder_.place(frame.head);
        if (!loop.footprint.move) check_shelf_life(frame);
        if (loop.shortcut && loop.shortcut->rounds <= Shortcut::some) {
            const Label failed = builder_.label();
            const Label ordinary = builder_.label();
            try_shortcut(frame, failed);
            builder_.branch(cells_.at(0) == 0, frame.after);
            if (loop.shortcut->rounds == Shortcut::some) builder_.jump(ordinary);
            builder_.place(failed);
            lose_patience(frame);
            builder_.place(ordinary);
        }
        lower_any_round(frame);
        repeat_if(frame, [&] { return cells_.at(0) != 0; });
    }

    // Whether taking a sweep in bulk can beat taking it round by round.
    bool suits_bulk(const Loop& loop) const {
        if (!loop.bulk) return false;
        const std::int64_t stride = std::abs(*loop.footprint.move) * std::int64_t{cells_.bytes};
        return job_.target.vector_bytes == 0 || tuning_.strides_per_vector * stride <= job_.target.vector_bytes ||
               !loop.bulk->travellers.empty();
    }

    bool starts_in_bulk(const Loop& loop) const { return loop.distance == Distance::far && suits_bulk(loop); }

    bool unrolls(const Frame& frame) const {
        return tuning_.unrolling && job_.target.unrolling > 1 &&
               frame.profile.mean_rounds() >= tuning_.unrolled_rounds &&
               cost_of(*sole_effect(frame.loop.body), job_.algebra) <= tuning_.dearest_unrolled;
    }

    // Unless it has been seen to go far, its first rounds are taken singly.
    void lower_sweep(const Frame& frame, const Effect& round, bool scans) {
        const bool far = starts_in_bulk(frame.loop);
        const int copies = !far && unrolls(frame) ? job_.target.unrolling : 1;
        const bool may_go_far =
            frame.loop.distance == Distance::mixed && suits_bulk(frame.loop) && job_.target.vector_bytes > 0;
        const Value tries = may_go_far ? builder_.copy(tuning_.single_rounds / copies) : Value();
        const auto in_bulk = [&] {
            if (scans) {
                lower_scan(round.move, false, cells_);
                return builder_.jump(frame.after);
            }
            const Range checked = checked_;
            check_ahead(frame.loop.body, frame.block.close);
            lower_bulk(*frame.loop.bulk, round, cells_, job_);
            builder_.branch(cells_.at(0) == 0, frame.after);
            checked_ = checked;
        };

        builder_.place(frame.head);
        if (far) in_bulk();
        for (int copy = 1; copy <= copies; ++copy) {
            if (scans) checked_.include(round.visits);
            lower_round(frame);
            if (copy < copies) builder_.branch(cells_.at(0) == 0, frame.after);
        }
        if (!may_go_far) return repeat_if(frame, [&] { return cells_.at(0) != 0; });
        builder_.branch(cells_.at(0) == 0, frame.after);
        builder_.spend(cells_.unpaid);
        builder_.update(tries, ir::Op::add, -1);
        builder_.aside([&] {
            builder_.branch(tries > 0, frame.head);
            checked_ = here;
            in_bulk();
            builder_.jump(frame.head);
        });
    }

    Job& job_;
    const Tuning& tuning_ = job_.tuning;
    const TapeContext& context_;
    const Rules& rules_;
    ir::Builder builder_;
    Cells cells_;
    std::vector<Handover> handovers_;
    Trails trails_;
    std::uint32_t block_;   // the innermost that is open
    Range checked_ = here;  // the cells that are known to exist
};

}  // namespace

Lowered lower(const Body& body, Job& job, const TapeContext& context) { return TreeLowering(job, context).run(body); }

}  // namespace bitloom::bologna
