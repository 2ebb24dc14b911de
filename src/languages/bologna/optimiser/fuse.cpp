// Goes along a body with the constants that the cells are known to hold. They come from assignments, and from the end
// of each `[…]`.

#include <utility>

#include "languages/bologna/optimiser/optimise.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

class Fuser {
public:
    explicit Fuser(Job& job) : job_(job), algebra_(job.algebra) {}

    bool run(Body& body) {
        body_.reserve(body.size());
        for (Node& node : body) {
            job_.meter.spend(256);
            std::visit([&](auto& what) { take(node.command, what); }, node.what);
        }
        flush();
        body = std::move(body_);
        return store_.value_of(0, algebra_) == Algebra::zero;
    }

private:
    bool is_compact(const Effect& effect) const {
        const EffectSize& size = job_.tuning.fused;
        return job_.can_manage(effect) && effect.assignments.size() <= known_.size() + size.assignments &&
               ranges::all_of(effect.assignments,
                              [&](const Assignment& each) { return fits(algebra_[each.value], size); });
    }

    void take(std::uint32_t command, const Effect& effect) {
        if (!job_.tuning.fusing || reads_absolute(effect, algebra_)) flush();
        if (start_) {
            Effect both = store_;
            both.append(effect, algebra_);
            if (is_compact(both)) {
                store_ = std::move(both);
                return;
            }
            flush();
        }
        start_ = command;
        store_.append(effect, algebra_);
    }

    void take(std::uint32_t command, Print print) {
        flush();
        print.byte = store_.after(print.byte, algebra_);
        body_.push_back({command, print});
    }

    void take(std::uint32_t command, Loop& loop) {
        const auto test = [&] {
            return algebra_[loop.test].reads_absolute || loop.entered ? loop.test : store_.after(loop.test, algebra_);
        };
        if (test() == Algebra::zero) return;
        const Effect* const effect = sole_effect(loop.body);
        if (test() == Algebra::one && loop.kind == Loop::Kind::once && effect != nullptr && !loop.shortcut &&
            !loop.entered) {
            return take(command, *effect);
        }
        flush();
        loop.test = test();
        const bool clears = loop.clears;
        add({command, std::move(loop)});
        if (clears) store_.assign(0, Algebra::zero, algebra_);
        known_ = store_.assignments;
    }

    void take(std::uint32_t command, const auto& other) {
        flush();
        add({command, other});
    }

    void add(Node node) {
        const Footprint footprint = footprint_of(node, job_);
        std::erase_if(known_, [&](const Assignment& each) {
            return footprint.move != 0 || !footprint.writes || ranges::contains(*footprint.writes, each.cell);
        });
        store_ = {known_};
        body_.push_back(std::move(node));
    }

    void flush() {
        if (!start_) return;
        std::vector<Assignment> known;
        for (const auto& [cell, value] : store_.assignments) {
            if (algebra_.value(value)) known.push_back({cell - store_.move, value});
        }
        while (known.size() > job_.tuning.most_known)
            known.erase(-known.front().cell > known.back().cell ? known.begin() : known.end() - 1);
        store_.omit(known_);
        if (!store_.is_empty()) body_.push_back({*start_, std::move(store_)});
        store_ = {known};
        known_ = std::move(known);
        start_.reset();
    }

    Job& job_;
    Algebra& algebra_;
    Body body_;
    std::vector<Assignment> known_;       // after the last node
    Effect store_;                        // those, and then the effects since
    std::optional<std::uint32_t> start_;  // the first of these
};

}  // namespace

bool fuse(Body& body, Job& job) { return Fuser(job).run(body); }

}  // namespace bitloom::bologna
