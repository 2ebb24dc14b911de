// Writes IR for expressions over the cells as they are at one moment. What several share is worked out once.

#pragma once

#include <functional>
#include <unordered_map>

#include "ir/target.hpp"
#include "languages/bologna/compiler/cells.hpp"

namespace bitloom::bologna {

class Expressions {
public:
    Expressions(Cells& cells, Algebra& algebra, const ir::Target& target)
        : cells_(cells),
          builder_(cells.builder),
          algebra_(algebra),
          in_place_(cells.bytes < target.narrowest_promoted) {}

    ir::Value value(Expr expr);
    ir::Test test(Expr condition);

    // Gives `fail_if` the tests for each of the effect's guards, makes its assignments, and moves.
    void apply(const Effect& effect, const std::function<void(const ir::Test&, const Guard&)>& fail_if);

private:
    struct Known {
        ir::Value value{};
        int uses = 0;
    };

    ir::Value compute(const Formula& atom);
    void check(Expr condition, const std::function<void(const ir::Test&)>& fail_if);
    void assign_all(const Effect& effect);
    void assign(ir::Value target, Expr sum);
    std::optional<ir::Value> as_select(Expr expr);
    bool is_ready(Expr expr) { return known_[expr].value.exists(); }

    Cells& cells_;
    ir::Builder& builder_;
    Algebra& algebra_;
    bool in_place_;  // adding to a cell several times over is no slower than adding to a temporary
    std::unordered_map<Expr, Known> known_;
};

}  // namespace bitloom::bologna
