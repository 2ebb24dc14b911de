// Diagnostics, and the changes that are on offer.

#include <algorithm>

#include "editor/lsp/features.hpp"

namespace bitloom::editor::lsp {
namespace {

// What no command is to blame for stands at the start.
Span span_of(const Source& source, const Diagnostic& found) {
    if (found.line == 0) return {0, 0};
    const std::uint32_t start = source.offset({found.line, found.column}).value_or(0);
    return {start, source.offset({found.end_line, found.end_column}).value_or(start) - start};
}

Json encoded(const Places& places, const Diagnostic& found) {
    constexpr std::array severities{3, 2, 1};  // the protocol's Information, Warning and Error
    return {{"range", places.range(span_of(places.source, found))},
            {"severity", severities.at(static_cast<std::size_t>(found.severity))},
            {"source", "bitloom"},
            {"message", with_hint(found)}};
}

Json quick_fix(const Analysis& analysis, const Fix& fix) {
    return {{"title", fix.title}, {"kind", "quickfix"}, {"edit", analysis.workspace_edit(fix.edits)}};
}

}  // namespace

Json diagnostics(const Places& places, const std::vector<Diagnostic>& all) {
    Json list = Json::array();
    for (const Diagnostic& found : all) list.push_back(encoded(places, found));
    return list;
}

Json code_actions(Analysis& analysis, const Json& params) {
    const Span asked = span_at(analysis.text, field(params, "range"));
    const Json& kinds = list_field(field(params, "context"), "only");
    Json actions = Json::array();
    if (!kinds.empty() && std::find(kinds.begin(), kinds.end(), "quickfix") == kinds.end()) return actions;

    const Loaded& loaded = *analysis.loaded;
    for (const Problem& problem : loaded.fixable) {
        if (!problem.span || !problem.fix) continue;
        if (problem.span->end() < asked.offset || asked.end() < problem.span->offset) continue;
        Json action = quick_fix(analysis, *problem.fix);
        for (const Diagnostic& found : loaded.diagnostics) {
            if (found.message != problem.message || span_of(loaded.source, found) != problem.span) continue;
            action["diagnostics"].push_back(encoded(analysis, found));
        }
        actions.push_back(std::move(action));
    }
    for (const Fix& fix : analysis.guide.annotations().actions) actions.push_back(quick_fix(analysis, fix));
    return actions;
}

}  // namespace bitloom::editor::lsp
