#include "ir/passes/passes.hpp"

#include "ir/verify.hpp"

namespace bitloom::ir {

void optimise(Function& function, const Target& target, const Tuning& tuning) {
    const auto run = [&](std::string_view name, bool wanted, const auto& pass) {
        if (wanted) pass();
        if (wanted && tuning.verify) verify(function, name);
    };
    if (tuning.verify) verify(function, "lowering");
    run("promote_cells", tuning.promote, [&] { promote_cells(function, target, tuning); });
    run("remove_dead_stores", tuning.dead_stores, [&] { remove_dead_stores(function, tuning); });
    run("remove_dead_code", tuning.dead_code, [&] { remove_dead_code(function); });
    run("make_selects", tuning.selects, [&] { make_selects(function, target); });
    run("merge_spending", tuning.merge_spending, [&] { merge_spending(function, tuning); });
}

}  // namespace bitloom::ir
