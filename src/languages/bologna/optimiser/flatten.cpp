// Evaluates a body symbolically along all its paths, and joins them with selects. Inner loops are taken for as many
// rounds as they have been seen to run, and cells that have always held the same small value are taken to hold it.
// Guards stand for all such guesses. In
//
//     ->-[>+>>]>[[-<+>]+>+>>]<<<<<
//
// both inner loops move, and nothing about them can be proved. But cells 4 and 5 have always been 0. Given that, there
// are two paths, and both come back:
//
//     guard c4 == 0, c5 == 0, c1 == 1 implies c2 != 0
//     c0 -= 1;  c1 = c1 == 1 ? c2 : c1 - 1;  c2 = c1 == 1 ? 1 : c2 + 1;  c3 += c1 == 1

#include <cstdlib>
#include <span>
#include <utility>

#include "languages/bologna/optimiser/optimise.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

// What is still to run: these nodes, then a test of the loop that they are in, if any, and then what is `outer`.
struct Continuation {
    std::span<const Node> nodes{};
    const Loop* loop = nullptr;
    std::uint64_t rounds = 0;  // that the loop has started
    const Continuation* outer = nullptr;
    std::optional<Offset> end{};  // without a loop: where the pointer must be after the nodes
};

// Nothing if too many have been seen.
std::optional<std::uint64_t> rounds_to_follow(const Loop& loop, const Profile& profile) {
    const BlockProfile& seen = profile[loop.block];
    if (seen.fenced) return std::nullopt;
    if (loop.kind == Loop::Kind::once) return 1;
    if (loop.kind == Loop::Kind::counted || seen.most_rounds > profile.tuning.most_inner_rounds ||
        !profile.trusts(loop.block))
        return std::nullopt;
    return std::max<std::uint64_t>(seen.most_rounds, 1);
}

// Most bodies are too long, or hold what cannot be followed, and this is much quicker to find that out.
bool is_promising(const Body& body, const Profile& profile, int& room) {
    return ranges::all_of(body, [&](const Node& node) {
        const Loop* const loop = std::get_if<Loop>(&node.what);
        if (--room < 0) return false;
        if (loop == nullptr)
            return std::holds_alternative<Effect>(node.what) || std::holds_alternative<Exit>(node.what);
        return rounds_to_follow(*loop, profile) && is_promising(loop->body, profile, room);
    });
}

class Flattener {
public:
    Flattener(Job& job, std::uint32_t block) : job_(job), algebra_(job.algebra), block_(block) {}

    // Nothing if it cannot be done. The guards of the result may be refuted.
    std::optional<Effect> flatten(std::span<const Node> nodes, const std::vector<Assignment>& known, Offset move) {
        spare_ = known.size();
        Effect effect = run({.nodes = nodes, .end = move}, {known});
        return effort_ > 0 && job_.can_manage(effect, spare_) ? std::optional(std::move(effect)) : std::nullopt;
    }

    // The cells that it has looked at, and those that must exist for that, even on paths that guards rule out.
    std::vector<Offset> used;
    Range visited;

private:
    static Effect impossible(std::uint32_t block) { return {.guards = {{Algebra::zero, block}}}; }

    Effect give_up() {
        effort_ = 0;
        return impossible(block_);
    }

    void use(const std::vector<Offset>& cells, const Effect& store) {
        for (const Offset cell : cells) used.push_back(store.move + cell);
    }

    Effect run(Continuation rest, Effect store) {
        for (; !rest.nodes.empty(); rest.nodes = rest.nodes.subspan(1)) {
            if (--effort_ <= 0 || !job_.can_manage(store, spare_)) return give_up();
            job_.meter.spend(256);
            const auto& what = rest.nodes.front().what;
            if (const Effect* const effect = std::get_if<Effect>(&what)) {
                if (reads_absolute(*effect, algebra_)) return give_up();
                use(cells_read(*effect, algebra_), store);
                store.append(*effect, algebra_);
                visited.include(store.visits);
            } else if (const Loop* const loop = std::get_if<Loop>(&what)) {
                if (loop->footprint.move != 0) {
                    Continuation after = rest;
                    after.nodes = rest.nodes.subspan(1);
                    return test({.loop = loop, .outer = &after}, std::move(store));
                }
                // Its paths meet again, so what follows is evaluated just once.
                const Continuation join{.end = store.move};
                store = test({.loop = loop, .outer = &join}, std::move(store));
            } else {
                return std::holds_alternative<Exit>(what) ? impossible(block_) : give_up();
            }
            if (store.is_refuted()) return store;
        }
        if (rest.loop != nullptr) return test(rest, std::move(store));
        return store.move == rest.end ? std::move(store) : impossible(block_);
    }

    Effect test(const Continuation& at, Effect store) {
        const Loop& loop = *at.loop;
        const auto most = rounds_to_follow(loop, job_.profile);
        if (!most || algebra_[loop.test].reads_absolute || --effort_ <= 0) return give_up();
        const auto leave = [&](Effect ended) {
            if (loop.clears && at.rounds > 0) ended.assign(ended.move, Algebra::zero, algebra_);
            return run(*at.outer, std::move(ended));
        };
        if (at.rounds > 0 && loop.kind == Loop::Kind::once) return leave(std::move(store));

        const Expr wanted = at.rounds == 0 ? loop.test : algebra_.is_set(algebra_.cell(0));
        use(cells_read(wanted, algebra_), store);
        const Expr enters = decided(store.after(wanted, algebra_));
        const Continuation round{loop.body, &loop, at.rounds + 1, at.outer};
        if (enters == Algebra::zero) return leave(std::move(store));
        if (enters == Algebra::one) return at.rounds < *most ? run(round, std::move(store)) : impossible(loop.block);

        facts_.push_back(enters);
        Effect inside = at.rounds < *most ? run(round, store) : impossible(loop.block);
        facts_.back() = algebra_.inverse(enters);
        if (loop.clears) store.assign(store.move, Algebra::zero, algebra_);
        Effect outside = leave(std::move(store));
        facts_.pop_back();
        if (inside.is_refuted()) return only(algebra_.inverse(enters), std::move(outside), inside);
        if (outside.is_refuted()) return only(enters, std::move(inside), outside);
        return choose(enters, inside, outside, algebra_);
    }

    // Rules the other path out. That one is sure to fault only if it rests on no guess, and meets no edge.
    static Effect only(Expr condition, Effect effect, const Effect& refuted) {
        std::uint32_t blamed = ranges::find(refuted.guards, Algebra::zero, &Guard::holds)->block;
        for (const Guard& guard : refuted.guards) blamed = blamed == Block::none ? guard.block : blamed;
        if (blamed == Block::none) effect.visits.include(refuted.visits);
        effect.require(condition, blamed);
        return effect;
    }

    Expr decided(Expr condition) {
        if (ranges::contains(facts_, condition)) return Algebra::one;
        return ranges::contains(facts_, algebra_.inverse(condition)) ? Algebra::zero : condition;
    }

    Job& job_;
    Algebra& algebra_;
    std::uint32_t block_;
    std::vector<Expr> facts_;  // that hold on the present path
    std::size_t spare_ = 0;    // assignments that only state what is known
    int effort_ = job_.tuning.flattening_effort;
};

// The cells that have held the same 0, 1 or -1 at the start of each round, the first aside.
std::vector<Assignment> steady_cells(const Loop& loop, Job& job) {
    std::vector<Assignment> steady;
    if (!job.tuning.guess_cells) return steady;
    const Effect* const effect = sole_effect(loop.body);
    for (const CellProfile& watched : job.profile[loop.block].cells) {
        const auto value = (watched.later.seen() ? watched.later : watched.first).value();
        if (!value || ((*value + 1) & job.algebra.mask()) > 2 || watched.cell == 0) continue;
        // In straight code, a cell that is only read is a parameter.
        if (effect == nullptr || effect->assignment_to(watched.cell) != nullptr)
            steady.push_back({watched.cell, job.algebra.constant(*value)});
    }
    return steady;
}

bool holds_in_first_rounds(const Assignment& guess, const Loop& loop, const Job& job) {
    const Steadiness& first = ranges::find(job.profile[loop.block].cells, guess.cell, &CellProfile::cell)->first;
    return !first.seen() || first.value() == job.algebra.value(guess.value);
}

}  // namespace

std::optional<FlatRound> flatten_round(const Loop& loop, Job& job) {
    constexpr std::int64_t longest_move = 1 << 24;  // a guess must fit an Offset
    Algebra& algebra = job.algebra;
    const BlockProfile& profile = job.profile[loop.block];
    if (int room = job.tuning.most_flattened; !is_promising(loop.body, job.profile, room)) return std::nullopt;
    if (!loop.footprint.move && (profile.move_lead == 0 || std::abs(profile.move) > longest_move)) return std::nullopt;
    const Offset move = loop.footprint.move.value_or(static_cast<Offset>(profile.move));

    // A guess is dropped if the round does not use it, or does not leave it true for the next.
    for (std::vector<Assignment> guesses = steady_cells(loop, job);;) {
        Flattener flattener(job, loop.block);
        std::optional<Effect> round = flattener.flatten(loop.body, guesses, move);
        if (!round || round->is_refuted()) return std::nullopt;
        const auto is_idle = [&](const Assignment& guess) {
            const Assignment* const next = round->assignment_to(guess.cell + move);
            return !ranges::contains(flattener.used, guess.cell) || (next != nullptr && next->value != guess.value);
        };
        if (std::erase_if(guesses, is_idle) > 0) continue;
        round->omit(guesses);
        std::vector<Guard> guards = std::exchange(round->guards, {});
        for (const auto& [cell, value] : guesses) {
            round->require(algebra.is_zero(algebra.subtract(algebra.cell(cell), value)), loop.block);
            if (flattener.visited.contains({cell, cell})) round->visits.include({cell, cell});
        }
        round->guards.insert(round->guards.end(), guards.begin(), guards.end());
        const bool fits_first =
            ranges::all_of(guesses, [&](const Assignment& guess) { return holds_in_first_rounds(guess, loop, job); });
        return FlatRound{std::move(*round), std::move(guesses), fits_first};
    }
}

std::optional<Effect> flatten_branch(const Node& node, Job& job) {
    auto effect = Flattener(job, std::get<Loop>(node.what).block).flatten({&node, 1}, {}, 0);
    return effect && !effect->is_refuted() ? effect : std::nullopt;
}

}  // namespace bitloom::bologna
