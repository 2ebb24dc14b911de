#include "source/pointer_hints.hpp"

#include <algorithm>

namespace bitloom {
namespace {

// What a stretch of code does to the pointer. A stretch that starts the program therefore says where the pointer is.
struct Travel {
    enum class Kind { by, to, anywhere };

    Kind kind = Kind::by;
    std::int64_t amount = 0;
    std::int64_t leftmost = 0;  // how far a relative travel strays from its start
    std::int64_t rightmost = 0;

    static Travel anywhere() { return {Kind::anywhere}; }
    bool ends_on(std::int64_t cell) const { return kind == Kind::to && amount == cell; }
};

class PointerAnalysis {
public:
    PointerAnalysis(const std::vector<PointerMove>& moves, TapeEnds ends) : moves_(moves), ends_(ends) {
        summarise_blocks();
    }

    void follow(LineHints& hints) const {
        Travel here{Travel::Kind::to};
        std::vector<Travel> exits;
        auto body = bodies_.begin();
        for (std::size_t i = 0; i < moves_.size(); ++i) {
            if (opens(i)) {
                exits.push_back(after_block(here, i, *body));
                here = at_start_of_round(here, i, *body++);
            } else if (moves_[i].kind == PointerMove::Kind::close) {
                here = exits.back();
                exits.pop_back();
            } else {
                here = then(here, travel_of(moves_[i]));
            }
            hints.after(moves_[i].command, here.kind == Travel::Kind::to ? std::optional(here.amount) : std::nullopt);
        }
    }

private:
    // No product of two numbers up to this overflows, nor does a sum of a few such products.
    static constexpr std::int64_t longest_travel = std::int64_t{1} << 30;

    bool opens(std::size_t i) const {
        return moves_[i].kind >= PointerMove::Kind::open_while && moves_[i].kind != PointerMove::Kind::close;
    }

    static Travel travel_of(const PointerMove& move) {
        if (move.kind == PointerMove::Kind::anywhere) return Travel::anywhere();
        if (move.kind == PointerMove::Kind::to) return {Travel::Kind::to, move.amount};
        return {Travel::Kind::by, move.amount, std::min<std::int64_t>(move.amount, 0),
                std::max<std::int64_t>(move.amount, 0)};
    }

    void summarise_blocks() {
        struct Open {
            std::size_t move;
            std::size_t block;
            Travel before;
        };
        std::vector<Open> open;
        Travel travel;
        for (std::size_t i = 0; i < moves_.size(); ++i) {
            if (opens(i)) {
                open.push_back({i, bodies_.size(), travel});
                bodies_.emplace_back();
                skipped_[i] = is_never_entered(i);
                travel = {};
            } else if (moves_[i].kind == PointerMove::Kind::close) {
                const Open& block = open.back();
                bodies_[block.block] = travel;
                travel = after_block(block.before, block.move, travel);
                if (moves_[block.move].kind == PointerMove::Kind::open_while) on_zero_ = i + 1;
                open.pop_back();
            } else {
                travel = then(travel, travel_of(moves_[i]));
            }
        }
    }

    // That is how these languages write comments.
    bool is_never_entered(std::size_t i) const {
        if (moves_[i].kind == PointerMove::Kind::open_while) return i == on_zero_;
        return moves_[i].kind == PointerMove::Kind::open_loop && moves_[i].amount == 0;
    }

    Travel then(const Travel& first, const Travel& second) const {
        if (second.kind != Travel::Kind::by) return second;
        if (first.kind == Travel::Kind::anywhere) return first;
        const std::int64_t left = first.amount + second.leftmost;
        const std::int64_t right = first.amount + second.rightmost;
        if (left < -longest_travel || right > longest_travel) return Travel::anywhere();
        if (first.kind == Travel::Kind::to && (left < ends_.first || right > ends_.last)) return Travel::anywhere();
        return {first.kind, first.amount + second.amount, std::min(first.leftmost, left),
                std::max(first.rightmost, right)};
    }

    // After a number of rounds that may be 0.
    Travel after_any_rounds(const Travel& before, const Travel& body) const {
        const bool returns = body.kind == Travel::Kind::by && body.amount == 0;
        if (returns) return then(before, body);
        return body.kind == Travel::Kind::to && before.ends_on(body.amount) ? before : Travel::anywhere();
    }

    Travel at_start_of_round(const Travel& before, std::size_t i, const Travel& body) const {
        if (skipped_[i]) return Travel::anywhere();
        return moves_[i].kind == PointerMove::Kind::open_condition ? before : after_any_rounds(before, body);
    }

    Travel after_block(const Travel& before, std::size_t i, Travel body) const {
        if (skipped_[i]) return before;
        const std::int64_t rounds = moves_[i].amount;
        if (moves_[i].kind != PointerMove::Kind::open_loop || rounds < 0) return after_any_rounds(before, body);
        if (body.kind == Travel::Kind::by) {
            const std::int64_t last_start = body.amount * std::min(rounds - 1, longest_travel + 1);
            body.amount += last_start;
            (last_start < 0 ? body.leftmost : body.rightmost) += last_start;
        }
        return then(before, body);
    }

    const std::vector<PointerMove>& moves_;
    TapeEnds ends_;
    std::vector<Travel> bodies_;                                    // one round of each block, in source order
    std::vector<bool> skipped_ = std::vector<bool>(moves_.size());  // by move: it opens a block that never runs
    std::size_t on_zero_ = 0;                                       // the latest move that is sure to find a 0
};

}  // namespace

std::vector<InlayHint> pointer_hints(const Source& source, const std::vector<PointerMove>& moves, TapeEnds ends) {
    LineHints hints(source, [](std::int64_t cell) { return "cell " + std::to_string(cell); });
    PointerAnalysis(moves, ends).follow(hints);
    return hints.finish();
}

}  // namespace bitloom
