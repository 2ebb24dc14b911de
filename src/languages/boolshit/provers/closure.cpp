#include "languages/boolshit/provers/closure.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "languages/boolshit/provers/numbering.hpp"

namespace bitloom::boolshit {
namespace {

constexpr std::uint32_t end_of_list = UINT32_MAX;

// It does no harm if different half-tapes share a summary by accident: that only makes the set larger.
struct Summary {
    std::uint64_t recent = 0;   // a shift register of the nearest cells
    std::uint32_t markers = 0;  // the number of a MarkerSet
    Progress progress = any_progress;
    std::uint32_t known = 0;  // how many cells `recent` holds
    std::uint32_t residue = 0;

    bool operator==(const Summary&) const = default;
};

using MarkerSet = std::array<std::uint64_t, 32>;  // counts each footprint up to 3, in two bits

Progress progress_after(Progress progress, bool bit) {
    if (progress == any_progress) return progress;
    return progress % 2 == 1 ? progress - 1 : progress + (bit ? 1 : 2);
}

// A list for each node, all threaded through one vector.
class NodeLists {
public:
    explicit NodeLists(Meter& meter) : heads_(meter), entries_(meter) {}

    void add(std::uint32_t node, std::uint32_t value) {
        if (node >= heads_.size()) heads_.resize(node + 1, end_of_list);
        entries_.push_back({value, std::exchange(heads_[node], static_cast<std::uint32_t>(entries_.size()))});
    }
    void for_each(std::uint32_t node, const auto& visit) const {
        if (node >= heads_.size()) return;
        for (std::uint32_t at = heads_[node]; at != end_of_list; at = entries_[at].next) visit(entries_[at].value);
    }

private:
    struct Entry {
        std::uint32_t value;
        std::uint32_t next;
    };

    MeteredVector<std::uint32_t> heads_;
    MeteredVector<Entry> entries_;
};

// The automaton for one side of the pointer.
struct Side {
    explicit Side(Meter& meter) : nodes(meter), links(meter), links_into(meter), moves_into(meter) {}

    Numbering<Summary> nodes;
    Numbering<Link> links;
    NodeLists links_into;
    NodeLists moves_into;  // the situations that move into the node: each must learn of every link into it
};

class Explorer {
public:
    Explorer(const Goal& goal, const Abstraction& abstraction, Meter& meter)
        : goal_(goal),
          abstraction_(abstraction),
          meter_(meter),
          left_(meter),
          right_(meter),
          marker_sets_(meter),
          situations_(meter),
          added_links_(meter),
          transitions_(meter) {
        const auto footprint_bits = static_cast<unsigned>(std::bit_width(2 * goal.code.size() + 1));
        cell_bits_ = abstraction.footprints ? std::min(footprint_bits, 64 / abstraction.width) : 1;
        marker_sets_.insert({});
        spell_start();
    }

    Closure explore(std::uint64_t budget) {
        for (std::uint32_t index = 0; index < situations_.size(); ++index) {
            if (work_ > budget || !expand(index)) return {std::nullopt, std::move(transitions_), work_, may_end_};
        }
        MeteredVector<Progress> progress(meter_);
        for (std::uint32_t node = 0; goal_.stuck && node < left_.nodes.size(); ++node) {
            progress.push_back(left_.nodes[node].progress);
        }
        return {
            ClosedSet{goal_.runner.steps(), goal_.floor, left_.links.take(), right_.links.take(), situations_.take(),
                      std::move(added_links_), std::move(progress), MeteredVector<MeteredVector<Rank>>(meter_)},
            std::move(transitions_), work_, may_end_};
    }

private:
    bool is_settled(std::uint32_t left_node) const { return goal_.floor + left_node < goal_.settled; }

    std::uint32_t with_marker(std::uint32_t number, Footprint marker) {
        MarkerSet set = marker_sets_[number];
        std::uint64_t& word = set[marker / 32 % set.size()];
        const unsigned shift = marker % 32 * 2;
        if ((word >> shift & 3U) < 3) word += std::uint64_t{1} << shift;
        return marker_sets_.insert(set).first;
    }

    Summary extended(Summary summary, bool bit, Footprint print) {
        const auto low_bits = [](std::uint64_t word, unsigned count) { return word & UINT64_MAX >> (64 - count); };
        const std::uint64_t cell = low_bits(print | (bit ? 1U : 0U), cell_bits_);
        summary.recent = low_bits(summary.recent << cell_bits_ | cell, abstraction_.width * cell_bits_);
        summary.known = std::min(summary.known + 1, abstraction_.width);
        summary.residue = (summary.residue + 1) % abstraction_.modulus;
        if (abstraction_.markers && goal_.survey.is_marker(print)) {
            summary.markers = with_marker(summary.markers, print);
        }
        // Beyond the settled cells, progress is followed only while the same string stays open.
        const Progress progress = progress_after(summary.progress, bit);
        summary.progress = progress / 2 == summary.progress / 2 ? progress : any_progress;
        return summary;
    }

    // Adds a cell of the starting tape, with a node to itself.
    void spell(Side& side, std::uint64_t cell) {
        meter_.spend(16);
        const std::uint32_t from = side.nodes.size() - 1;
        const bool bit = goal_.runner.tape()[cell];
        const Summary summary = cell < goal_.settled
                                    ? Summary{.progress = progress_after(side.nodes[from].progress, bit)}
                                    : extended(side.nodes[from], bit, goal_.survey.footprint_on(cell));
        side.links_into.add(from + 1, side.links.append_apart({from, bit, side.nodes.append_apart(summary)}));
    }

    void spell_start() {
        const Runner& runner = goal_.runner;
        const Bits& tape = runner.tape();
        Progress progress = goal_.stuck ? 0 : any_progress;
        for (std::uint64_t cell = 0; goal_.stuck && cell < goal_.floor; ++cell, meter_.spend()) {
            progress = progress_after(progress, tape[cell]) % 2;
        }
        left_.nodes.append_apart({.progress = progress});
        for (std::uint64_t cell = goal_.floor; cell < runner.pointer(); ++cell) spell(left_, cell);
        right_.nodes.append_apart({});
        right_.links_into.add(0, right_.links.append_apart({0, 0, 0}));
        for (std::uint64_t cell = tape.size() - 1; cell > runner.pointer(); --cell) spell(right_, cell);
        situations_.insert({runner.command(), left_.nodes.size() - 1, tape[runner.pointer()], right_.nodes.size() - 1});
    }

    // Adds the situation's successors. Returns false if it misses the goal.
    bool expand(std::uint32_t index) {
        Situation next = situations_[index];
        added_links_.push_back(0);
        if (next.command == goal_.code.size()) return may_end_ = true;
        const Command& command = goal_.code[next.command++];
        const bool bit = next.bit != 0;
        switch (command.op) {
            case Op::left:
                if (next.left == 0) return false;
                move(index, left_, right_);
                break;
            case Op::right: move(index, right_, left_); break;
            case Op::flip:
                if (is_settled(next.left)) return false;
                next.bit ^= 1U;
                if (left_.nodes[next.left].progress != any_progress) {
                    situations_.insert(next);
                } else {
                    reach(index, next, {.ones = static_cast<std::int16_t>(bit ? -1 : 1)});
                }
                break;
            case Op::open:
            case Op::close:
                if (bit == (command.op == Op::close)) next.command = command.partner + 1;
                reach(index, next, {});
                break;
        }
        return true;
    }

    void move(std::uint32_t index, Side& ahead, Side& behind) {
        const Situation situation = situations_[index];
        const bool leftwards = &ahead == &left_;
        added_links_[index] = leave(behind, leftwards ? situation.right : situation.left, situation);
        const std::uint32_t node = leftwards ? situation.left : situation.right;
        ahead.moves_into.add(node, index);
        ahead.links_into.for_each(node, [&](std::uint32_t link) { arrive(index, ahead, ahead.links[link]); });
    }

    // The link that puts the pointer's cell on the half-tape behind.
    std::uint32_t leave(Side& side, std::uint32_t node, const Situation& situation) {
        if (&side == &left_ && is_settled(node)) return node;
        const bool bit = situation.bit != 0;
        const Summary summary = extended(side.nodes[node], bit, footprint(situation.command, bit));
        // A zero joins the blank, unless a marker would be forgotten with it.
        if (&side == &right_ && node == 0 && !bit && summary.markers == 0) return 0;
        const Link link{node, situation.bit, side.nodes.insert(summary).first};
        const auto [number, is_new] = side.links.insert(link);
        if (is_new) {
            side.links_into.add(link.to, number);
            side.moves_into.for_each(link.to, [&](std::uint32_t mover) { arrive(mover, side, link); });
        }
        return number;
    }

    // Completes a situation's move, by taking a link off the side ahead.
    void arrive(std::uint32_t index, const Side& ahead, const Link& taken) {
        const std::uint32_t command = situations_[index].command + 1;
        if (&ahead == &left_) {
            const std::uint32_t right = right_.links[added_links_[index]].to;
            reach(index, {command, taken.from, taken.bit, right}, {-1, static_cast<std::int16_t>(right == 0 ? 0 : 1)});
        } else {
            const std::uint32_t left = left_.links[added_links_[index]].to;
            reach(index, {command, left, taken.bit, taken.from},
                  {1, static_cast<std::int16_t>(taken.to == 0 ? 0 : -1)});
        }
    }

    void reach(std::uint32_t from, const Situation& situation, Measure change) {
        ++work_;
        const std::uint32_t to = situations_.insert(situation).first;
        if (goal_.stuck) transitions_.push_back({from, to, change});
    }

    const Goal& goal_;
    Abstraction abstraction_;
    Meter& meter_;
    unsigned cell_bits_;  // what a cell takes of Summary::recent
    Side left_;
    Side right_;
    Numbering<MarkerSet> marker_sets_;
    Numbering<Situation> situations_;
    MeteredVector<std::uint32_t> added_links_;
    MeteredVector<Transition> transitions_;
    std::uint64_t work_ = 0;
    bool may_end_ = false;
};

}  // namespace

Closure close(const Goal& goal, const Abstraction& abstraction, std::uint64_t budget, Meter& meter) {
    return Explorer(goal, abstraction, meter).explore(budget);
}

}  // namespace bitloom::boolshit
