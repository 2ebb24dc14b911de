#include "languages/boolshit/provers/closure.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "languages/boolshit/provers/numbering.hpp"

namespace bitloom::boolshit {
namespace {

constexpr std::uint32_t end_of_list = UINT32_MAX;

// It does no harm if different half-tapes share a summary by accident: that only makes the set larger.
struct Summary {
    std::uint64_t recent = 0;  // a shift register of the nearest cells
    std::uint64_t census = 0;
    Progress progress = any_progress;
    std::uint16_t known = 0;  // how many cells `recent` holds
    std::uint16_t residue = 0;

    bool operator==(const Summary&) const = default;
};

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
          situations_(meter),
          effects_(meter),
          transitions_(meter) {
        const auto tag_bits = static_cast<unsigned>(std::bit_width(goal.code.size()));
        cell_bits_ = std::min(1 + (abstraction.movers ? tag_bits : 0) + (abstraction.writers ? tag_bits : 0),
                              64 / abstraction.width);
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
        return {ClosedSet{goal_.runner.steps(), left_.links.take(), right_.links.take(), situations_.take(),
                          std::move(effects_), std::move(progress), MeteredVector<MeteredVector<Rank>>(meter_)},
                std::move(transitions_), work_, may_end_};
    }

private:
    std::uint32_t symbol_for(bool bit, std::uint32_t writer) const {
        return (abstraction_.writers || (abstraction_.census && bit) ? 2 * writer : 0) + (bit ? 1 : 0);
    }
    std::uint32_t symbol_at(std::uint64_t cell) const {
        const bool written = cell < goal_.writers.size();
        return symbol_for(goal_.runner.tape()[cell], written ? goal_.writers[static_cast<std::size_t>(cell)] : 0);
    }

    static Progress progress_after(Progress progress, std::uint32_t symbol) {
        if (progress == any_progress) return progress;
        return progress % 2 == 1 ? progress - 1 : progress + 2 - symbol % 2;
    }

    Summary extended(Summary summary, std::uint32_t symbol, std::uint32_t mover) const {
        std::uint64_t tag = abstraction_.writers ? symbol / 2 : 0;
        if (abstraction_.movers) tag = tag * (goal_.code.size() | 1U) + mover;
        const std::uint64_t cell = (2 * tag + symbol % 2) & (UINT64_MAX >> (64 - cell_bits_));
        summary.recent =
            (summary.recent << 1U << (cell_bits_ - 1) | cell) & (UINT64_MAX >> (64 - abstraction_.width * cell_bits_));
        if (summary.known < abstraction_.width) ++summary.known;
        if (abstraction_.census && symbol % 2 == 1) summary.census |= std::uint64_t{1} << (symbol / 2 % 64);
        summary.residue = static_cast<std::uint16_t>((summary.residue + 1U) % abstraction_.modulus);
        // Beyond the settled cells, progress is followed only while the same string stays open.
        const Progress progress = progress_after(summary.progress, symbol);
        summary.progress = progress / 2 == summary.progress / 2 ? progress : any_progress;
        return summary;
    }

    // Adds a cell of the starting tape, with a node to itself.
    void spell(Side& side, std::uint64_t cell, bool settled) {
        meter_.spend(16);
        const std::uint32_t from = side.nodes.size() - 1;
        const std::uint32_t symbol = symbol_at(cell);
        Summary summary = extended(side.nodes[from], symbol, 0);
        if (settled)
            summary = {.census = summary.census, .progress = progress_after(side.nodes[from].progress, symbol)};
        side.links_into.add(from + 1, side.links.append_apart({from, symbol, side.nodes.append_apart(summary)}));
    }

    void spell_start() {
        const Runner& runner = goal_.runner;
        left_.nodes.append_apart({.progress = goal_.stuck ? 0 : any_progress});
        for (std::uint64_t cell = 0; cell < runner.pointer(); ++cell) spell(left_, cell, cell < goal_.settled);
        right_.nodes.append_apart({});
        right_.links_into.add(0, right_.links.append_apart({0, 0, 0}));
        for (std::uint64_t cell = runner.tape().size() - 1; cell > runner.pointer(); --cell) spell(right_, cell, false);
        situations_.insert(
            {runner.command(), left_.nodes.size() - 1, symbol_at(runner.pointer()), right_.nodes.size() - 1});
    }

    // Adds the situation's successors. Returns false if it misses the goal.
    bool expand(std::uint32_t index) {
        Situation next = situations_[index];
        effects_.push_back(0);
        if (next.command == goal_.code.size()) return may_end_ = true;
        const Command& command = goal_.code[next.command++];
        const bool bit = next.symbol % 2 == 1;
        switch (command.op) {
            case Op::left:
                if (next.left == 0) return false;
                move(index, left_, right_);
                break;
            case Op::right: move(index, right_, left_); break;
            case Op::flip:
                if (next.left < goal_.settled) return false;
                next.symbol = effects_[index] = symbol_for(!bit, next.command);
                if (left_.nodes[next.left].progress != any_progress) {
                    situations_.insert(next);
                } else {
                    reach(index, next, {.ones = static_cast<std::int8_t>(bit ? -1 : 1)});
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
        effects_[index] = leave(behind, leftwards ? situation.right : situation.left, situation);
        const std::uint32_t node = leftwards ? situation.left : situation.right;
        ahead.moves_into.add(node, index);
        ahead.links_into.for_each(node, [&](std::uint32_t link) { arrive(index, ahead, ahead.links[link]); });
    }

    // The link that puts the pointer's cell on the half-tape behind.
    std::uint32_t leave(Side& side, std::uint32_t node, const Situation& situation) {
        if (&side == &left_ && node < goal_.settled) return node;
        if (&side == &right_ && node == 0 && situation.symbol % 2 == 0) return 0;
        const Summary summary = extended(side.nodes[node], situation.symbol, situation.command + 1);
        const Link link{node, situation.symbol, side.nodes.insert(summary).first};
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
            const std::uint32_t right = right_.links[effects_[index]].to;
            reach(index, {command, taken.from, taken.symbol, right},
                  {-1, static_cast<std::int8_t>(right == 0 ? 0 : 1)});
        } else {
            const std::uint32_t left = left_.links[effects_[index]].to;
            reach(index, {command, left, taken.symbol, taken.from},
                  {1, static_cast<std::int8_t>(taken.to == 0 ? 0 : -1)});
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
    Numbering<Situation> situations_;
    MeteredVector<std::uint32_t> effects_;
    MeteredVector<Transition> transitions_;
    std::uint64_t work_ = 0;
    bool may_end_ = false;
};

}  // namespace

Closure close(const Goal& goal, const Abstraction& abstraction, std::uint64_t budget, Meter& meter) {
    return Explorer(goal, abstraction, meter).explore(budget);
}

}  // namespace bitloom::boolshit
