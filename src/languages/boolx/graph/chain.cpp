#include "languages/boolx/graph/chain.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "runtime/ranges.hpp"

namespace bitloom::boolx {
namespace {

constexpr int widest = 62;

// One way through the commands. Bit n of a mask is for position n modulo 64, counted from the cursor at the start.
struct Walk {
    Place place;
    int cursor = 0;
    int lowest = 0;
    int highest = 0;
    int length = -widest;
    std::uint64_t cleared = 0;
    std::uint64_t set = 0;
};

std::uint64_t bit_at(int position) { return std::rotl(std::uint64_t{1}, position); }

bool selects_label(Op op) { return op == Op::next_label || op == Op::previous_label || op == Op::first_label; }

class ChainFinder {
public:
    ChainFinder(const Code& code, Control start, const Tuning& tuning, Meter& meter)
        : code_(code), start_(start.place), label_cursor_(start.cursor), tuning_(tuning), meter_(meter) {}

    std::optional<Chain> run() {
        Walk onward{start_};
        while (can_test(onward) && chain_.exits.size() < tuning_.most_chain_exits) {
            std::array<Walk, 2> sides{onward, onward};
            sides[0].place = code_.when_false(onward.place);
            sides[1].place = Code::when_true(onward.place);
            for (Walk& side : sides) side = walked(side, true);
            // After a jump out of the condition, the other side is alone, and may go on beyond its end.
            for (const int side : {0, 1}) {
                if (is_outside(sides[side]) && !is_outside(sides[1 - side]) && op_at(sides[1 - side]) != Op::if_one)
                    sides[side] = walked(sides[side], false);
            }
            const bool matches = goes_on(sides[1], sides[0]);
            if (matches && goes_on(sides[0], sides[1])) break;
            if (!fits(sides[0]) || !fits(sides[1])) break;
            chain_.tested |= bit_at(onward.cursor);
            chain_.pattern |= matches ? bit_at(onward.cursor) : 0;
            end(sides[matches ? 0 : 1], onward.cursor);
            onward = sides[matches ? 1 : 0];
            if (!matches && !goes_on(sides[0], sides[1])) break;
        }
        if (chain_.endings.size() < tuning_.shortest_chain) return std::nullopt;
        end(onward, chain_.endings.back().position + (chain_.descends ? -1 : 1));
        rebase();
        return std::move(chain_);
    }

private:
    Op op_at(const Walk& walk) const { return code_.commands[walk.place.command].op; }
    bool is_outside(const Walk& walk) const { return walk.place.open == start_.open; }
    // Beyond the outermost condition's end, a side goes on only if the other has jumped out of it.
    bool goes_on(const Walk& side, const Walk& other) const {
        return op_at(side) == Op::if_one && (!is_outside(side) || (!is_outside(other) && op_at(other) != Op::if_one));
    }

    // The tests must go along the cell one way, and find the bits as they were.
    bool can_test(const Walk& walk) {
        if (op_at(walk) != Op::if_one || ((walk.cleared | walk.set) & bit_at(walk.cursor)) != 0) return false;
        if (chain_.endings.empty()) return true;
        const int last = chain_.endings.back().position;
        if (chain_.endings.size() == 1) chain_.descends = walk.cursor < last;
        return chain_.descends ? walk.cursor < last : walk.cursor > last;
    }

    bool fits(const Walk& walk) {
        const int lowest = std::min(chain_.lowest, walk.lowest);
        const int highest = std::max(highest_, walk.highest);
        if (highest - lowest >= widest) return false;
        chain_.lowest = lowest;
        highest_ = highest;
        return true;
    }

    // Takes the commands on bits up to the next of another kind, or to the end of the outermost condition.
    Walk walked(Walk walk, bool within) const {
        while (!(within && is_outside(walk)) && walk.highest - walk.lowest < widest) {
            meter_.spend();
            const Op op = op_at(walk);
            const std::uint64_t bit = bit_at(walk.cursor);
            if (op == Op::otherwise && !is_outside(walk)) {
                walk.place = code_.after_else(walk.place);
                continue;
            }
            if (op == Op::end_if && !is_outside(walk)) {
                --walk.place.open;
            } else if (op == Op::previous_bit) {
                walk.lowest = std::min(walk.lowest, --walk.cursor);
            } else if (op == Op::next_bit) {
                walk.highest = std::max(walk.highest, ++walk.cursor);
                walk.length = std::max(walk.length, walk.cursor);
            } else if (op == Op::set_zero || op == Op::set_one) {
                walk.cleared = op == Op::set_zero ? walk.cleared | bit : walk.cleared & ~bit;
                walk.set = op == Op::set_one ? walk.set | bit : walk.set & ~bit;
                walk.length = std::max(walk.length, walk.cursor + 1);
            } else {
                break;
            }
            ++walk.place.command;
        }
        return walk;
    }

    // Follows a jump that is sure to succeed, so that endings that go to one label share an exit. One that may fault
    // keeps its own place, which the fault names.
    Control destination(Place from) const {
        const auto labels = std::ssize(code_.labels);
        std::int64_t cursor = label_cursor_;
        for (std::uint32_t at = from.command; labels > 0; at += code_.repeats(at)) {
            const Op op = code_.commands[at].op;
            if (op == Op::first_label) cursor = 0;
            if (cursor == any_label) break;
            const auto label = static_cast<LabelCursor>(cursor);
            if (op == Op::jump) return {{code_.labels[label], 0}, label};
            if (!selects_label(op)) break;
            if (op == Op::next_label) cursor += code_.repeats(at);
            if (op == Op::previous_label) cursor -= code_.repeats(at);
            if (cursor < 0 || cursor >= labels) break;
        }
        return {from, label_cursor_};
    }

    void end(const Walk& walk, int position) {
        const Control to = destination(walk.place);
        const auto exit = static_cast<std::size_t>(ranges::find(chain_.exits, to) - chain_.exits.begin());
        if (exit == chain_.exits.size()) chain_.exits.push_back(to);
        chain_.endings.push_back({position, walk.cleared, walk.set, walk.cursor, walk.length, exit});
    }

    void rebase() {
        const int lowest = chain_.lowest;
        chain_.span = highest_ + 1 - lowest;
        chain_.tested = std::rotr(chain_.tested, lowest);
        chain_.pattern = std::rotr(chain_.pattern, lowest);
        for (Chain::Ending& ending : chain_.endings) {
            // Even the cursor's start lies within the value.
            ending = {ending.position - lowest, std::rotr(ending.cleared, lowest),   std::rotr(ending.set, lowest),
                      ending.cursor - lowest,   std::max(ending.length, 0) - lowest, ending.exit};
        }
    }

    const Code& code_;
    Place start_;
    LabelCursor label_cursor_;
    const Tuning& tuning_;
    Meter& meter_;
    Chain chain_;
    int highest_ = 0;
};

}  // namespace

std::optional<Chain> find_chain(const Code& code, Control start, const Tuning& tuning, Meter& meter) {
    return ChainFinder(code, start, tuning, meter).run();
}

}  // namespace bitloom::boolx
