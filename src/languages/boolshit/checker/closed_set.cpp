// Checks a ClosedSet. A state is in a situation if each half of its tape is spelt by a path of links from node 0 to
// the situation's node. A move adds a link to one path and takes the last link off the other; since that may be any
// link into the node, each of them must lead to a situation of the set.

#include <algorithm>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

#include "languages/boolshit/checker/checker.hpp"

namespace bitloom::boolshit {
namespace {

Progress read_on(Progress before, bool bit) {
    if (before % 2 != 0) return before - 1;
    return before + (bit ? 1 : 2);
}

// Finds items by a key, through a sorted list of their indices.
template <typename T, auto key>
class SortedIndex {
public:
    SortedIndex(const MeteredVector<T>& items, Meter& meter) : items_(items), order_(items.size(), meter) {
        std::iota(order_.begin(), order_.end(), 0);
        std::sort(order_.begin(), order_.end(), [&](std::uint32_t a, std::uint32_t b) {
            meter.spend();
            return key(items[a]) < key(items[b]);
        });
    }

    // The indices of the items that have the same key as `like`.
    std::span<const std::uint32_t> find(const T& like) const {
        const auto first = std::partition_point(order_.begin(), order_.end(),
                                                [&](std::uint32_t index) { return key(items_[index]) < key(like); });
        const auto last =
            std::find_if(first, order_.end(), [&](std::uint32_t index) { return key(items_[index]) != key(like); });
        return {order_.data() + (first - order_.begin()), static_cast<std::size_t>(last - first)};
    }

private:
    const MeteredVector<T>& items_;
    MeteredVector<std::uint32_t> order_;
};

std::uint32_t source_of(const Link& link) { return link.from; }
std::uint32_t target_of(const Link& link) { return link.to; }
auto fields_of(const Situation& s) { return std::tuple(s.command, s.left, s.bit, s.right); }

// By how much a step changes the three counts that a Measure weighs.
struct Change {
    int left = 0;
    int right = 0;
    int ones = 0;
};

class ClosedSetChecker {
public:
    ClosedSetChecker(const ClosedSet& proof, const Replay& start)
        : proof_(proof),
          start_(start),
          meter_(start.meter),
          situations_(proof.situations, meter_),
          into_left_(proof.left, meter_),
          into_right_(proof.right, meter_) {}

    std::optional<Fate> fate() const {
        if (!holds_start() || !sound_links() || !sound_rankings()) return std::nullopt;
        for (std::uint32_t index = 0; index < proof_.situations.size(); ++index) {
            if (!closed_at(index)) return std::nullopt;
        }
        const std::optional<std::uint32_t> first_flip = leftmost_flip();
        if (!first_flip) return blank_after(slice(start_, 0, start_.length, meter_), meter_);
        Fate fate{slice(start_, 0, proof_.floor + *first_flip, meter_), Fate::Sequel::unknown, Bits(meter_)};
        if (claims_stuck()) {
            if (!early_flips_are_in_first_open_string(fate.settled)) return std::nullopt;
            fate.sequel = Fate::Sequel::stuck;
        }
        return fate;
    }

private:
    bool claims_stuck() const { return !proof_.rankings.empty(); }
    Progress progress(std::uint32_t node) const {
        return node < proof_.progress.size() ? proof_.progress[node] : any_progress;
    }

    bool holds_start() const {
        if (proof_.floor > start_.pointer) return false;
        const auto floor = static_cast<std::size_t>(proof_.floor);
        const std::size_t left = start_.pointer - floor;
        const std::size_t right = start_.length - 1 - start_.pointer;
        if (proof_.left.size() < left || proof_.right.size() <= right || proof_.situations.empty()) return false;
        const auto spells = [&](const Link& link, std::size_t from, std::size_t cell) {
            meter_.spend();
            return link.from == from && link.to == from + 1 && (link.bit != 0) == start_[cell];
        };
        for (std::size_t node = 0; node < left; ++node) {
            if (!spells(proof_.left[node], node, floor + node)) return false;
        }
        for (std::size_t node = 0; node < right; ++node) {
            if (!spells(proof_.right[node + 1], node, start_.length - 1 - node)) return false;
        }
        const Situation& first = proof_.situations.front();
        return proof_.right.front() == Link{0, 0, 0} && first.command == start_.command && first.left == left &&
               first.right == right && (first.bit != 0) == start_[start_.pointer];
    }

    // Node 0 on the right stands for the blank alone, and what is said of progress is true.
    bool sound_links() const {
        for (const Link& link : proof_.right) {
            meter_.spend();
            if (link.to == 0 && (link.from != 0 || link.bit != 0)) return false;
        }
        for (const Link& link : proof_.left) {
            meter_.spend();
            if (link.to > proof_.left.size()) return false;
            if (progress(link.to) == any_progress) continue;
            const Progress before = progress(link.from);
            if (before == any_progress || progress(link.to) != read_on(before, link.bit != 0)) return false;
        }
        return true;
    }

    // No measure can fall for ever: there are never more ones than cells up to the blank.
    bool sound_rankings() const {
        for (const auto& ranking : proof_.rankings) {
            if (ranking.size() != proof_.situations.size()) return false;
            for (const Rank& rank : ranking) {
                meter_.spend();
                const int least = std::min<int>(rank.measure.left, rank.measure.right);
                if (least < 0 || least + rank.measure.ones < 0) return false;
            }
        }
        return proof_.added_links.size() == proof_.situations.size();
    }

    bool closed_at(std::uint32_t index) const {
        Situation next = proof_.situations[index];
        if (next.command >= start_.code.size()) return !claims_stuck();
        const Op op = start_.code[next.command].op;
        const bool bit = next.bit != 0;
        next.command = command_after(start_.code, next.command, bit);
        if (op == Op::left || op == Op::right) return closed_at_move(index, next, op == Op::left);
        if (op != Op::flip) return leads_to(index, next, Change{});
        next.bit = bit ? 0 : 1;
        if (progress(next.left) != any_progress) return leads_to(index, next, std::nullopt);
        return leads_to(index, next, Change{.ones = bit ? -1 : 1});
    }

    bool closed_at_move(std::uint32_t index, Situation next, bool leftwards) const {
        std::uint32_t& ahead = leftwards ? next.left : next.right;
        std::uint32_t& behind = leftwards ? next.right : next.left;
        const auto& links_behind = leftwards ? proof_.right : proof_.left;
        if ((leftwards && ahead == 0) || proof_.added_links[index] >= links_behind.size()) return false;
        const Link& added = links_behind[proof_.added_links[index]];
        if (added.from != behind || added.bit != next.bit) return false;
        behind = added.to;

        const Change change = leftwards ? Change{-1, behind == 0 ? 0 : 1} : Change{1, ahead == 0 ? 0 : -1};
        for (const std::uint32_t link : (leftwards ? into_left_ : into_right_).find({0, 0, ahead})) {
            const Link& taken = (leftwards ? proof_.left : proof_.right)[link];
            ahead = taken.from;
            next.bit = taken.bit;
            if (!leads_to(index, next, change)) return false;
        }
        return true;
    }

    // An early flip comes without a change, since it need not descend.
    bool leads_to(std::uint32_t index, const Situation& next, std::optional<Change> change) const {
        meter_.spend(32);
        const auto found = situations_.find(next);
        return !found.empty() && (!claims_stuck() || !change || descends(index, found.front(), *change));
    }

    bool descends(std::uint32_t from, std::uint32_t to, Change change) const {
        for (const auto& ranking : proof_.rankings) {
            const Rank& before = ranking[from];
            const Rank& after = ranking[to];
            if (before.stage != after.stage) return after.stage < before.stage;
            const Measure measure = before.measure;
            if (measure != after.measure) return false;
            const std::int64_t rise = std::int64_t{after.offset} - before.offset + measure.left * change.left +
                                      measure.right * change.right + measure.ones * change.ones;
            if (rise != 0) return rise < 0;
        }
        return false;
    }

    // How near to the floor a `~` can run: the shortest path to the left node of any.
    std::optional<std::uint32_t> leftmost_flip() const {
        MeteredVector<std::uint32_t> distance(proof_.left.size() + 1, UINT32_MAX, meter_);
        MeteredVector<std::uint32_t> queue(1, 0, meter_);
        distance[0] = 0;
        const SortedIndex<Link, source_of> out_of(proof_.left, meter_);
        for (std::size_t done = 0; done < queue.size(); ++done) {
            for (const std::uint32_t link : out_of.find({queue[done], 0, 0})) {
                meter_.spend(32);
                const std::uint32_t node = proof_.left[link].to;
                if (distance[node] != UINT32_MAX) continue;
                distance[node] = distance[queue[done]] + 1;
                queue.push_back(node);
            }
        }
        std::uint32_t least = UINT32_MAX;
        for (const Situation& situation : proof_.situations) {
            const bool flips = situation.command < start_.code.size() && start_.code[situation.command].op == Op::flip;
            if (flips && situation.left < distance.size()) least = std::min(least, distance[situation.left]);
        }
        return least == UINT32_MAX ? std::nullopt : std::optional(least);
    }

    // Were that string ever complete and settled, every later flip would have more strings behind it.
    bool early_flips_are_in_first_open_string(const Bits& settled) const {
        Progress reached = 0;
        std::uint64_t cell = 0;
        for (; cell < proof_.floor; ++cell, meter_.spend()) reached = read_on(reached, settled[cell]) % 2;
        if (progress(0) != reached) return false;
        for (; cell < settled.size(); ++cell, meter_.spend()) reached = read_on(reached, settled[cell]);
        return std::all_of(proof_.progress.begin(), proof_.progress.end(),
                           [&](Progress known) { return known == any_progress || known / 2 <= reached / 2; });
    }

    const ClosedSet& proof_;
    const Replay& start_;
    Meter& meter_;
    SortedIndex<Situation, fields_of> situations_;
    SortedIndex<Link, target_of> into_left_;
    SortedIndex<Link, target_of> into_right_;
};

}  // namespace

std::optional<Fate> confirm(const ClosedSet& proof, const Replay& start) {
    return ClosedSetChecker(proof, start).fate();
}

}  // namespace bitloom::boolshit
