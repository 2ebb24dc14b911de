#include "languages/boolx/lint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "languages/boolx/flow.hpp"
#include "languages/boolx/names.hpp"
#include "source/punctuation.hpp"

namespace bitloom::boolx {
namespace {

// These do their work in the text even if they never run, as the `;` in `?~;` does.
bool is_structure(Op op) {
    return op == Op::if_one || op == Op::if_null || op == Op::otherwise || op == Op::end_if || op == Op::label ||
           op == Op::leave || op == Op::end_of_file;
}

// In a program that names no label, or after a return, a comment is more likely prose than a name.
void warn_of_unknown_names(const Code& code, const std::vector<NamedTransfer>& transfers, Warnings& warnings) {
    const auto has_name = [&](std::uint32_t command) { return name_after(code, command).length > 0; };
    if (std::none_of(code.labels.begin(), code.labels.end(), has_name)) return;
    for (const NamedTransfer& transfer : transfers) {
        if (transfer.label || code.commands[transfer.command].op == Op::leave || warnings.full()) continue;
        const Span name = name_after(code, transfer.command);
        warnings.add(name, fmt::format("no label is called `{}`", code.source->text(name)),
                     "if it is a library routine, `bitloom link` pastes it in");
    }
}

void warn_of_misses(const Code& code, const std::vector<NamedTransfer>& transfers, Warnings& warnings, Meter& meter) {
    if (transfers.empty()) return;
    const std::vector<LabelCursor> goes_to = destinations(code, meter);
    bool sound = true;
    for (const NamedTransfer& transfer : transfers) {
        // Moves further back may have put the cursor right after all.
        if (transfer.label == goes_to[transfer.command] || warnings.full()) continue;
        sound = sound && transfer.label && !transfer.misses();
        if (!transfer.misses()) continue;
        Problem miss = miss_of(code, transfer);
        warnings.add(miss.span, std::move(miss.message), std::move(miss.hint));
    }
    // One wrong transfer leaves the cursor wrong for those after it, which are not to blame.
    if (!sound) return;
    for (const NamedTransfer& transfer : transfers) {
        const LabelCursor destination = goes_to[transfer.command];
        if (destination >= code.labels.size() || transfer.label == destination || warnings.full()) continue;
        warnings.add(
            with_name(code, transfer.command),
            fmt::format("this does not reach `{}`: it always goes to {}",
                        code.source->text(name_after(code, transfer.command)), title_of_label(code, destination)),
            fmt::format("its moves count from {}, but the label cursor has left that; start them with `$`, "
                        "and link again",
                        title_of_label(code, transfer.origin)));
    }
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
    const std::vector<NamedTransfer> transfers = named_transfers(code, meter);
    warn_of_unknown_names(code, transfers, warnings);
    warn_of_misses(code, transfers, warnings, meter);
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
