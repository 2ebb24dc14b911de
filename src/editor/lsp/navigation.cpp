// Questions about the place under the cursor.

#include "editor/lsp/features.hpp"

namespace bitloom::editor::lsp {
namespace {

const Mention* mention_asked(Analysis& analysis, const Json& params) {
    return analysis.guide.mention_at(offset_at(analysis.text, field(params, "position")));
}

}  // namespace

// Plain text, so that nothing in a program can become a link or an image.
Json hover(Analysis& analysis, const Json& params) {
    const auto explanation = analysis.guide.explain(offset_at(analysis.text, field(params, "position")));
    if (!explanation) return nullptr;
    return {{"contents", {{"kind", "plaintext"}, {"value", explanation->text}}},
            {"range", analysis.range(explanation->command)}};
}

Json definition(Analysis& analysis, const Json& params) {
    const Mention* const mention = mention_asked(analysis, params);
    return mention == nullptr ? Json() : analysis.location(analysis.guide.definition(*mention).span);
}

Json references(Analysis& analysis, const Json& params) {
    const Mention* const mention = mention_asked(analysis, params);
    if (mention == nullptr) return nullptr;
    const bool with_definitions = switch_field(field(params, "context"), "includeDeclaration", true);
    Json locations = Json::array();
    for (const Mention& other : analysis.guide.references(*mention)) {
        if (with_definitions || !other.defines) locations.push_back(analysis.location(other.span));
    }
    return locations;
}

Json highlights(Analysis& analysis, const Json& params) {
    constexpr int read = 2;
    constexpr int write = 3;
    const Mention* const mention = mention_asked(analysis, params);
    if (mention == nullptr) return nullptr;
    Json list = Json::array();
    for (const Mention& other : analysis.guide.references(*mention)) {
        list.push_back({{"range", analysis.range(other.span)}, {"kind", other.defines ? write : read}});
    }
    return list;
}

Json prepare_rename(Analysis& analysis, const Json& params) {
    const Mention* const mention = mention_asked(analysis, params);
    if (mention == nullptr) return nullptr;
    return {{"range", analysis.range(mention->span)},
            {"placeholder", analysis.guide.annotations().symbols[mention->symbol].name}};
}

Json rename(Analysis& analysis, const Json& params) {
    const std::string& name = text_field(params, "newName");
    const Mention* const mention = mention_asked(analysis, params);
    if (!analysis.loaded->program) throw Refusal{"nothing can be renamed while the program has an error"};
    if (mention == nullptr) throw Refusal{"there is no label or name here"};
    std::vector<Edit> edits;
    const Result result = attempt(Source(), [&] { edits = analysis.guide.rename(*mention, name); });
    if (result.error) throw Refusal{with_hint(*result.error)};
    return analysis.workspace_edit(edits);
}

}  // namespace bitloom::editor::lsp
