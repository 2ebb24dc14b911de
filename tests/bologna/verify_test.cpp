// The verifier and the checking mode find nothing in a sound optimiser, so here they are given damage.

#include <gmock/gmock.h>

#include "languages/bologna/bologna.hpp"
#include "languages/bologna/optimiser/optimise.hpp"
#include "support/engines.hpp"

namespace bitloom::test {
namespace {

using testing::HasSubstr;

// What the verifier says of the tree of `,>+<[>>.]` on a tape with edges, after the damage.
std::string verdict_after(const std::function<void(bologna::Effect&, bologna::Loop&)>& damage) {
    const Trial trial{",>+<[>>.]", {.language = "brainfuck", .options = {{"tape-size", "9"}}}};
    return outcome_of(trial,
                      [&](const Loaded& loaded, Runtime& runtime) {
                          const bologna::Code& code = *bologna::code_of(*loaded.program);
                          const bologna::Tuning tuning;
                          const bologna::Profile profile(code, tuning, runtime.meter);
                          bologna::Workshop workshop(1, tuning, runtime.meter);
                          const ir::Target target = engines::backend_for(Engine::portable).target;
                          bologna::Job job{code, {}, profile, target, runtime.meter, workshop};
                          bologna::Body tree = optimise(job);
                          damage(std::get<bologna::Effect>(tree.at(1).what), std::get<bologna::Loop>(tree.at(2).what));
                          verify_tree(tree, job);
                      })
        .message;
}

TEST(TreeVerifier, NamesTheRuleThatIsBroken) {
    EXPECT_EQ(verdict_after([](auto&, auto&) {}), "");
    EXPECT_THAT(verdict_after([](auto& effect, auto&) { effect.visits = {}; }), HasSubstr("visits every cell"));
    EXPECT_THAT(verdict_after([](auto&, auto& loop) { loop.footprint.move = 0; }), HasSubstr("footprint"));
    EXPECT_THAT(verdict_after([](auto&, auto& loop) { loop.bulk.emplace(); }), HasSubstr("only a sweep"));
}

// On a backend that damages each store to a cell.
Outcome outcome_after(const std::function<void(ir::Operand&)>& damage) {
    engines::Backend backend = engines::backend_for(Engine::portable);
    backend.compile = [&, compile = backend.compile](ir::Function function) {
        for (ir::Block& block : function.blocks) {
            for (ir::Instruction& each : block.instructions) {
                if (each.target.is_memory() && each.target.base == ir::pointer_register) damage(each.target);
            }
        }
        return compile(function);
    };
    return checked_outcome({",[>>>+<<<,]+.", {.language = "brainfuck"}, {"abcdef\0", 7}}, backend, at_price(0));
}

TEST(CheckingMode, FindsAWrongCellThatIsNeverPrinted) {
    EXPECT_EQ(outcome_after([](ir::Operand&) {}), (Outcome{Status::ok, "\1"}));
    EXPECT_THAT(outcome_after([](ir::Operand& cell) { cell.value += cell.value == 3 ? 400 : 0; }).message,
                HasSubstr("the state is never the plain machine's; at best, cell 3 differs"));
}

}  // namespace
}  // namespace bitloom::test
