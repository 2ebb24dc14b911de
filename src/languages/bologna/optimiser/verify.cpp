// The rules of the tree, on which both lowerings count.

#include <fmt/core.h>

#include <stdexcept>

#include "languages/bologna/optimiser/optimise.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::bologna {
namespace {

class TreeVerifier {
public:
    explicit TreeVerifier(const Job& job) : job_(job), algebra_(job.algebra), rules_(job.code.rules) {}

    void check(const Body& body, std::uint32_t first, std::uint32_t last) {
        for (const Node& node : body) {
            require(first <= node.command && node.command <= last, "nodes lie in their block, in order");
            at_ = first = node.command;
            std::visit([&](const auto& what) { this->check(what); }, node.what);
        }
    }

private:
    void require(bool holds, std::string_view rule) const {
        if (!holds) throw std::logic_error(fmt::format("at command {}, the tree breaks the rule that {}", at_, rule));
    }

    void check(Expr expr) {
        algebra_.for_each_part(expr, walk_, [&](const Formula& part) {
            require(part.least <= part.most && part.most <= algebra_.mask(), "a formula's bounds fit a cell");
            require(part.kind != Formula::Kind::gate || algebra_[part.a].is_condition(), "a gate has a condition");
            require(part.kind != Formula::Kind::absolute || (rules_.edge == Edge::stop && part.index < memory_cells),
                    "absolute cells lie in Bologna's memory");
            for (std::size_t i = 0; i < part.terms.size(); ++i) {
                const auto [atom, coefficient] = part.terms[i];
                require(algebra_[atom].kind != Formula::Kind::sum && coefficient != 0 &&
                            (i == 0 || part.terms[i - 1].atom < atom),
                        "a sum has each atom once, in order");
            }
        });
    }

    void check(const Effect& effect) {
        effect.for_each_expr([&](Expr expr) { check(expr); });
        std::vector<Offset> cells = cells_read(effect, algebra_);
        for (std::size_t i = 0; i < effect.assignments.size(); ++i) {
            const auto [cell, value] = effect.assignments[i];
            require(i == 0 || effect.assignments[i - 1].cell < cell, "an effect assigns each cell once, in order");
            require(value != algebra_.cell(cell), "an assignment may change its cell");
            cells.push_back(cell);
        }
        if (rules_.edge == Edge::none) return require(effect.visits.empty(), "an endless tape needs no checks");
        // In Bologna's memory, code that knows the pointer needs none either.
        if (rules_.edge == Edge::stop) return;
        Range checked = effect.visits;
        checked.include({0, 0});
        cells.push_back(effect.move);
        require(ranges::all_of(cells,
                               [&](Offset cell) {
                                   return checked.contains({cell, cell});
                               }),
                "an effect visits every cell that it uses");
    }

    void check(const Loop& loop) {
        const Block& block = job_.code.blocks[loop.block];
        const Op open = job_.code.commands[block.open].op;
        check(loop.test);
        require(loop.clears == (open == Op::open_while), "just a `[…]` ends on a 0");
        require(loop.kind == Loop::Kind::once || (loop.kind == Loop::Kind::counted) == (open == Op::open_for),
                "a loop is of its bracket's kind");
        require(loop.entered == (job_.region.loop == loop.block), "just the region's own loop is entered");
        const Footprint footprint = footprint_of(loop.body, job_);
        require(footprint.move == loop.footprint.move && footprint.writes == loop.footprint.writes &&
                    loop.footprint.visits.contains(footprint.visits),
                "a loop's footprint is its body's");
        if (loop.shortcut) check(*loop.shortcut, loop);
        if (loop.bulk) {
            const Effect* const round = sole_effect(loop.body);
            require(loop.kind == Loop::Kind::while_set && round != nullptr && round->move != 0 &&
                        std::abs(round->move) <= Tape::longest_stride && round->guards.empty() &&
                        !reads_absolute(*round, algebra_),
                    "only a sweep runs in bulk");
        }
        check(loop.body, block.open, block.close);
    }

    void check(const Shortcut& shortcut, const Loop& loop) {
        const auto& [effect, rounds] = shortcut;
        check(effect);
        require(!reads_absolute(effect, algebra_), "a shortcut reads no absolute cell");
        require(rounds == 1 || effect.move == 0, "a leap comes back");
        require(loop.kind != Loop::Kind::once && (rounds == 1 || (rounds > 1) == (loop.kind == Loop::Kind::counted)),
                "a shortcut's rounds suit its loop");
    }

    void check(const Print& print) { check(print.byte); }
    void check(const Place& place) const {
        require(place.op == Op::seek || rules_.edge == Edge::stop || rules_.edge == Edge::wrap,
                "only an edge that stops or wraps makes a move unknown");
    }
    void check(Read /*read*/) const {}
    void check(Exit /*exit*/) const {}

    const Job& job_;
    Algebra& algebra_;
    const Rules& rules_;
    Algebra::Walk walk_ = algebra_.walk();
    std::uint32_t at_ = 0;
};

}  // namespace

void verify_tree(const Body& body, const Job& job) {
    TreeVerifier(job).check(body, job.region.begin(job.code), job.region.end(job.code));
}

}  // namespace bitloom::bologna
