#include "languages/boolx/lint.hpp"

#include "languages/boolx/flow.hpp"
#include "source/punctuation.hpp"

namespace bitloom::boolx {
namespace {

// These do their work in the text even if they never run, as the `;` in `?~;` does.
bool is_structure(Op op) {
    return op == Op::if_one || op == Op::if_null || op == Op::otherwise || op == Op::end_if || op == Op::label ||
           op == Op::leave || op == Op::end_of_file;
}

}  // namespace

void lint(const Code& code, Warnings& warnings, Meter& meter) {
    for (const std::uint32_t offset : code.stray_braces) {
        warnings.add(Span{offset}, "this `}` closes no comment", "it is ignored, and the text before it is code");
    }
    PunctuationCheck punctuation(*code.source, warnings, "put prose between `{` and `}`", "{}");
    for (const Command& command : code.commands) {
        meter.spend(16);
        punctuation.visit(command.offset);
    }
    const std::optional<Flow> flow = analyse_flow(code, meter);
    if (!flow) return;
    bool explained = false;  // whether the last warning accounts for unreachable code here
    for (std::uint32_t i = 0; i < code.commands.size() && !warnings.full(); ++i) {
        meter.spend();
        const Op op = code.commands[i].op;
        if (flow->visits[i] == Flow::faults) {
            const Problem problem = problem_at(code, {i, op == Op::second_else ? 1U : 0U});
            warnings.add(problem.span, problem.message + ", a fault whenever it is reached", problem.hint, problem.fix);
            explained = true;
        } else if (flow->visits[i] != 0) {
            explained = false;
        } else if (!explained && !is_structure(op)) {
            warnings.add(code.span(i), "this code cannot be reached", "no jump, call or skip leads here");
            explained = true;
        }
    }
}

}  // namespace bitloom::boolx
