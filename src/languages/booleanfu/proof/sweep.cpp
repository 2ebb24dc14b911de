#include "languages/booleanfu/proof/sweep.hpp"

#include <algorithm>
#include <utility>

#include "languages/booleanfu/proof/simulation.hpp"
#include "languages/booleanfu/proof/solver.hpp"

namespace bitloom::booleanfu {
namespace {

// Classes of nodes that every input so far has shown to be equal or opposite.
class Classes {
public:
    // Dead nodes are not copied, so nothing can be merged with them.
    Classes(const Miter& miter, Meter& meter)
        : meter_(meter), leaders_(miter.graph.size(), never, meter), contested_(1, never.node(), meter) {
        const MeteredVector<bool> live = miter.live_nodes(meter);
        for (std::uint32_t node = 1; node < live.size(); ++node) {
            if (live[node]) contested_.push_back(node);
        }
    }

    // The first of the node's class, negated if they are opposite.
    Literal leader(std::uint32_t node) const { return leaders_[node]; }

    // In the first simulation, trial 0 decides which nodes may equal `never` and which `always`.
    void start(const Simulation& values) {
        for (const std::uint32_t node : contested_) leaders_[node] = never.negated_if(values[Literal::of(node)][0]);
    }

    void split(const Simulation& values) {
        table_.clear();
        MeteredVector<Literal> next(leaders_);
        MeteredVector<bool> shared(leaders_.size(), false, meter_);
        const auto upright = [&](std::uint32_t node) { return values[Literal::of(node).negated_if(opposite(node))]; };
        for (const std::uint32_t node : contested_) {
            meter_.spend(32);
            const Batch batch = upright(node);
            std::uint64_t hash = leaders_[node].node();
            for (const std::uint64_t word : batch.words) hash = scrambled(hash) + word;
            const auto matches = [&](std::uint32_t other) {
                return leaders_[other].node() == leaders_[node].node() && upright(other) == batch;
            };
            const std::uint32_t first = table_.find(scrambled(hash), matches, meter_).value_or(node);
            next[node] = Literal::of(first).negated_if(opposite(first) != opposite(node));
            if (first == node) {
                table_.add(scrambled(hash), node, meter_);
            } else {
                shared[first] = shared[node] = true;
            }
        }
        leaders_ = std::move(next);
        std::erase_if(contested_, [&](std::uint32_t node) { return !shared[node]; });
    }

private:
    bool opposite(std::uint32_t node) const { return leaders_[node].negated(); }

    Meter& meter_;
    MeteredVector<Literal> leaders_;
    MeteredVector<std::uint32_t> contested_;  // the nodes that are not alone in their class, in order
    IndexTable table_;
};

class Sweeper {
public:
    Sweeper(const Miter& miter, Meter& meter)
        : simulation_(miter, meter),
          classes_(miter, meter),
          copier_(miter, meter),
          solver_(copier_.graph(), Solver::Use::quick_questions, meter) {}

    std::variant<Miter, Assignment> sweep(std::uint32_t first_node) {
        constexpr int random_rounds = 7;
        for (int round = 0; round < random_rounds; ++round) {
            found_ = simulation_.run([&](std::uint32_t /*input*/) { return random_batch(round); });
            if (found_) return *found_;
            if (round == 0) classes_.start(simulation_);
            classes_.split(simulation_);
        }
        Miter merged = copier_.copy(
            [&](std::uint32_t node, Literal copied) { return node < first_node ? copied : merge(node, copied); });
        if (found_) return *found_;
        return merged;
    }

private:
    // Later rounds lean more and more to zeros or to ones, which wakes wide gates that even odds leave asleep.
    Batch random_batch(int round) {
        Batch batch = Batch::all(true);
        for (int draw = 0; draw <= (round + 1) / 2; ++draw) {
            for (std::uint64_t& word : batch.words) word &= scrambled(++draws_);
        }
        return round % 2 == 0 ? batch : ~batch;
    }

    Literal merge(std::uint32_t node, Literal copied) {
        constexpr int conflicts = 1000;
        while (!found_ && classes_.leader(node).node() != node) {
            const Literal candidate = copier_.image(classes_.leader(node));
            const Solver::Answer differs = solver_.can_differ(copied, candidate, conflicts);
            if (differs == Solver::Answer::no) return candidate;
            if (differs == Solver::Answer::unknown) break;
            learn_from(solver_.witness());
        }
        return copied;
    }

    // An input that parts two lookalikes is a rare one, and its neighbours tend to part many more. Lane 0 is the
    // input itself, and each bit is flipped in a few of the others.
    void learn_from(const Assignment& witness) {
        constexpr int flips = 8;
        found_ = simulation_.run([&](std::uint32_t input) {
            Batch batch = Batch::all(witness[input]);
            for (int flip = 0; flip < flips; ++flip) batch.flip(1 + scrambled(++draws_) % (Batch::count - 1));
            return batch;
        });
        classes_.split(simulation_);
    }

    Simulation simulation_;
    Classes classes_;
    MiterCopier copier_;
    Solver solver_;
    std::optional<Assignment> found_;
    std::uint64_t draws_ = 0;
};

}  // namespace

std::variant<Miter, Assignment> sweep(const Miter& miter, std::uint32_t first_node, Meter& meter) {
    return Sweeper(miter, meter).sweep(first_node);
}

}  // namespace bitloom::booleanfu
