// Shows that a run cannot stay for ever on given transitions. It would have to stay within one strongly connected
// component. If no cycle of that component raises some measure, the transitions that lower it can be taken only
// finitely often, so they are dropped, and what remains is split again. Each such pass yields one ranking.

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <utility>

#include "languages/boolshit/provers/closure.hpp"

namespace bitloom::boolshit {
namespace {

using Transitions = MeteredVector<Transition>;
using Numbers = MeteredVector<std::uint32_t>;

// The distance to either end of the tape, the tape's length, its ones, and its zeros.
constexpr std::array<Measure, 5> measures{{{1, 0, 0}, {0, 1, 0}, {1, 1, 0}, {0, 0, 1}, {1, 1, -1}}};

// Sorts the transitions by a key below `count`, and returns where each key's run starts, and where the last ends.
Numbers group_by(Transitions& transitions, std::size_t count, Meter& meter, const auto& key) {
    Numbers starts(count + 1, 0, meter);
    for (const Transition& transition : transitions) {
        meter.spend(4);
        ++starts[key(transition)];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    Transitions sorted(transitions.size(), meter);
    for (std::size_t index = transitions.size(); index-- > 0;) {
        meter.spend(4);
        sorted[--starts[key(transitions[index])]] = transitions[index];
    }
    transitions.swap(sorted);
    return starts;
}

// Tarjan's algorithm, without recursion. No transition leads to a component with a higher number.
class Components {
public:
    Components(Transitions& transitions, std::size_t count, Meter& meter)
        : transitions_(transitions),
          starts_(group_by(transitions, count, meter, [](const Transition& t) { return t.from; })),
          low_(count, unset, meter),
          component_(count, unset, meter),
          open_(meter),
          path_(meter) {
        for (std::uint32_t root = 0; root < count; ++root) {
            if (low_[root] == unset) enter(root);
            for (; !path_.empty(); meter.spend(4)) proceed();
        }
    }

    std::uint32_t operator[](std::uint32_t situation) const { return component_[situation]; }

private:
    static constexpr std::uint32_t unset = UINT32_MAX;

    struct Visit {
        std::uint32_t situation;
        std::uint32_t order;
        std::uint32_t transition;
    };

    void enter(std::uint32_t situation) {
        low_[situation] = entered_;
        open_.push_back(situation);
        path_.push_back({situation, entered_++, starts_[situation]});
    }

    void proceed() {
        Visit& visit = path_.back();
        if (visit.transition < starts_[visit.situation + 1]) {
            const std::uint32_t to = transitions_[visit.transition].to;
            if (low_[to] == unset) return enter(to);
            if (component_[to] == unset) low_[visit.situation] = std::min(low_[visit.situation], low_[to]);
            ++visit.transition;
            return;
        }
        if (low_[visit.situation] == visit.order) {
            for (; component_[visit.situation] == unset; open_.pop_back()) component_[open_.back()] = found_;
            ++found_;
        }
        path_.pop_back();
    }

    const Transitions& transitions_;
    Numbers starts_;
    Numbers low_;
    Numbers component_;
    Numbers open_;
    MeteredVector<Visit> path_;
    std::uint32_t entered_ = 0;
    std::uint32_t found_ = 0;
};

// By how much a transition within a component raises the height.
int rise(const Transition& transition, const MeteredVector<Rank>& ranks) {
    const Measure measure = ranks[transition.from].measure;
    const Measure change = transition.change;
    return measure.left * change.left + measure.right * change.right + measure.ones * change.ones +
           ranks[transition.to].offset - ranks[transition.from].offset;
}

// Bellman and Ford's relaxation, for offsets under which no transition of the component rises. The transitions are in
// the order of their discovery, so a few passes are enough when any number is.
bool find_offsets(std::span<const Transition> component, Measure measure, MeteredVector<Rank>& ranks, Meter& meter) {
    constexpr int most_passes = 24;
    for (const Transition& transition : component) ranks[transition.from] = {ranks[transition.from].stage, measure, 0};
    for (int pass = 0; pass < most_passes; ++pass) {
        bool changed = false;
        for (const Transition& transition : component) {
            meter.spend(2);
            const int excess = rise(transition, ranks);
            if (excess <= 0) continue;
            ranks[transition.to].offset -= excess;
            changed = true;
        }
        if (!changed) return true;
    }
    return false;
}

bool rank_component(std::span<const Transition> component, MeteredVector<Rank>& ranks, Meter& meter) {
    return std::any_of(measures.begin(), measures.end(), [&](Measure measure) {
        return find_offsets(component, measure, ranks, meter) &&
               std::any_of(component.begin(), component.end(), [&](const Transition& t) { return rise(t, ranks) < 0; });
    });
}

// Makes one ranking, and drops the transitions that descend in it. Fails if a component has none to drop.
bool rank_once(Transitions& transitions, MeteredVector<Rank>& ranks, Meter& meter) {
    const Components components(transitions, ranks.size(), meter);
    for (std::uint32_t situation = 0; situation < ranks.size(); ++situation) {
        ranks[situation].stage = components[situation];
    }
    std::erase_if(transitions, [&](const Transition& t) { return components[t.from] != components[t.to]; });
    const Numbers starts =
        group_by(transitions, ranks.size(), meter, [&](const Transition& t) { return components[t.from]; });
    for (std::size_t stage = 0; stage < ranks.size(); ++stage) {
        const std::span<const Transition> component(transitions.data() + starts[stage],
                                                    starts[stage + 1] - starts[stage]);
        if (!component.empty() && !rank_component(component, ranks, meter)) return false;
    }
    std::erase_if(transitions, [&](const Transition& t) { return rise(t, ranks) < 0; });
    return true;
}

}  // namespace

bool add_rankings(ClosedSet& set, MeteredVector<Transition> transitions, Meter& meter) {
    constexpr std::size_t most_rankings = 12;
    while (set.rankings.size() < most_rankings) {
        if (!rank_once(transitions, set.rankings.emplace_back(set.situations.size(), Rank{}, meter), meter)) break;
        if (transitions.empty()) return true;
    }
    set.rankings.clear();
    return false;
}

}  // namespace bitloom::boolshit
