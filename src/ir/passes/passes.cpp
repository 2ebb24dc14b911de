#include "ir/passes/passes.hpp"

#include "ir/verify.hpp"

namespace bitloom::ir {

void optimise(Function& function, const Target& target, Verify checks) {
    const auto after = [&](std::string_view stage) {
        if (checks == Verify::after_each_pass) verify(function, stage);
    };
    after("lowering");
    promote_cells(function, target);
    after("promote_cells");
    remove_dead_stores(function);
    after("remove_dead_stores");
    remove_dead_code(function);
    after("remove_dead_code");
    make_selects(function, target);
    after("make_selects");
    merge_spending(function);
    after("merge_spending");
}

}  // namespace bitloom::ir
