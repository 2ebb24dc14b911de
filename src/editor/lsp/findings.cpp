// Diagnostics, and the changes that are on offer.

#include <algorithm>
#include <functional>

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

// A string, since not every client keeps a large number exact.
std::string digest_of(std::string_view text) { return std::to_string(std::hash<std::string_view>()(text)); }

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

Json fix_commands(Analysis& analysis, const Json& params) {
    const Json range = analysis.range(span_at(analysis.text, field(params, "range")));
    Json commands = Json::array();
    for (const Json& action : code_actions(analysis, params)) {
        const Json which{{"textDocument", {{"uri", analysis.uri}}},
                         {"range", range},
                         {"text", digest_of(analysis.text)},
                         {"index", commands.size()}};
        commands.push_back({{"title", action["title"]}, {"command", fix_command}, {"arguments", Json::array({which})}});
    }
    return commands;
}

Json fix_to_apply(Analysis& analysis, const Json& params) {
    if (text_field(params, "text") != digest_of(analysis.text)) throw Refusal{"the text has changed since then"};
    const Json actions = code_actions(analysis, params);
    const std::uint32_t index = number_field(params, "index");
    if (index >= actions.size()) misuse("there is no such fix");
    return {{"label", actions[index]["title"]}, {"edit", actions[index]["edit"]}};
}

}  // namespace bitloom::editor::lsp
