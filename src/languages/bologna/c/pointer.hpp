// The variable `p`, which lags behind the language's pointer so that it moves only where a loop does, and the checks
// that keep it on the tape.
//
// An endless tape has a margin beyond the cells `low` to `high`, and `p` may stray into it by a distance that is known
// at each place in the code. It is compared with an end only where that distance would otherwise grow for ever. Beyond
// all that has been written the margin holds zeros, so a loop such as `[>>]` needs no check until it has ended.

#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include "languages/bologna/c/text.hpp"
#include "languages/bologna/code.hpp"
#include "languages/bologna/optimiser/effect.hpp"

namespace bitloom::bologna::c {

// How many cells there are at the start.
inline std::int64_t first_cells(const Rules& rules, const Tuning& tuning) {
    if (rules.edge == Edge::stop) return memory_cells;
    return rules.edge == Edge::none ? tuning.first_cells : std::min(rules.tape_size, tuning.first_cells);
}

class Pointer {
public:
    // Wherever `p` moves or the plain machine returns, the lag is no more than this.
    static constexpr std::int64_t longest_lag = 1 << 10;

    // What is known at one place in the code.
    struct Facts {
        std::int64_t lag = 0;
        std::int64_t below = 0;  // on an endless tape, how far `p` may be beyond each end
        std::int64_t above = 0;
        Range existing{};  // on a tape with edges, the cells that are there, counted from the language's pointer
    };

    Pointer(Statements& out, const Rules& rules, const Tuning& tuning)
        : facts{.existing = {0, static_cast<Offset>(first_cells(rules, tuning) - 1)}},
          out_(out),
          endless_(rules.edge == Edge::none) {}

    // Has the margin make room for a cell.
    void touch(Offset offset) { farthest_ = std::max(farthest_, std::abs(facts.lag + offset)); }

    std::string cell(Offset offset) {
        touch(offset);
        return fmt::format("p[{}]", facts.lag + offset);
    }
    std::string address(Offset offset = 0) {
        touch(offset);
        return shifted("p", facts.lag + offset);
    }

    void advance(Offset distance) {
        facts.lag += distance;
        facts.existing = facts.existing.moved(-distance);
    }

    // Moves `p` so that it lags by this much.
    void set_lag(std::int64_t wanted) {
        const std::int64_t distance = facts.lag - wanted;
        if (distance != 0) out_.line("p {}= {};", distance < 0 ? '-' : '+', std::abs(distance));
        facts.lag = wanted;
        allow(std::max<std::int64_t>(facts.below - distance, 0), std::max<std::int64_t>(facts.above + distance, 0));
    }

    // Takes it that `p` has moved by up to this distance.
    void stray(std::int64_t distance) {
        allow(facts.below - std::min<std::int64_t>(distance, 0), facts.above + std::max<std::int64_t>(distance, 0));
    }

    // Takes it that `p` may have strayed so far.
    void allow(std::int64_t below, std::int64_t above) {
        facts.below = below;
        facts.above = above;
        strayed_ = std::max({strayed_, below, above});
    }

    // Grows an endless tape if `p` is beyond one of its ends.
    void check_end(bool right) {
        out_.line("if ({}) p = grown(p);", right ? "p > high" : "p < low");
        (right ? facts.above : facts.below) = 0;
    }

    // Checks each end that `p` may have strayed farther than this from.
    void confine(std::int64_t below, std::int64_t above) {
        if (endless_ && facts.below > below) check_end(false);
        if (endless_ && facts.above > above) check_end(true);
    }

    // The C conditions that together say that those of the cells exist which are not known to.
    std::vector<std::string> conditions(const Range& wanted) const {
        std::vector<std::string> all;
        if (endless_ || wanted.empty()) return all;
        if (wanted.lowest < std::min(facts.existing.lowest, 0))
            all.push_back(fmt::format("p - low >= {}", -facts.lag - wanted.lowest));
        if (wanted.highest > std::max(facts.existing.highest, 0))
            all.push_back(fmt::format("high - p >= {}", facts.lag + wanted.highest));
        return all;
    }

    // Nothing is written farther out than `strayed_ + farthest_`, a sweep ends a stride beyond that, and works round
    // where it is. On a tape with edges the margin is only for the lag, and for scans that run off.
    std::int64_t margin() const { return 2 * longest_lag + (endless_ ? 2 * strayed_ + 6 * farthest_ : 0); }

    Facts facts;

private:
    Statements& out_;
    bool endless_;
    std::int64_t farthest_ = 0;  // of all the offsets from `p`
    std::int64_t strayed_ = 0;
};

}  // namespace bitloom::bologna::c
