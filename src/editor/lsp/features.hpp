// The answers to a client's questions about one document. Each takes a request's parameters and gives its result.

#pragma once

#include "editor/lsp/document.hpp"

namespace bitloom::editor::lsp {

// findings.cpp
Json diagnostics(const Places& places, const std::vector<Diagnostic>& all);
Json code_actions(Analysis& analysis, const Json& params);
// For a client that takes only commands. The one argument of each is the parameters for fix_to_apply.
constexpr std::string_view fix_command = "bitloom.applyFix";
Json fix_commands(Analysis& analysis, const Json& params);
// The parameters of the workspace/applyEdit that carries out such a command.
Json fix_to_apply(Analysis& analysis, const Json& params);

// structure.cpp
Json token_legend();
// For the range, if the parameters have one.
Json semantic_tokens(Analysis& analysis, const Json& params);
Json folding_ranges(Analysis& analysis, const Json& params);
Json symbol_tree(Analysis& analysis, const Json& params);
// For a client that cannot show the tree.
Json symbol_list(Analysis& analysis, const Json& params);
Json inlay_hints(Analysis& analysis, const Json& params);

// navigation.cpp
Json hover(Analysis& analysis, const Json& params);
Json definition(Analysis& analysis, const Json& params);
Json references(Analysis& analysis, const Json& params);
Json highlights(Analysis& analysis, const Json& params);
Json prepare_rename(Analysis& analysis, const Json& params);
Json rename(Analysis& analysis, const Json& params);

// A request that is well formed but cannot be met.
struct Refusal {
    std::string message;
};

}  // namespace bitloom::editor::lsp
