// What an editor draws over a whole document: colours, folds, the outline and inlay hints.
//
// Clients ask for these after every edit. A generated program has millions, which no one can use and which would hold
// up the next diagnostics, so each answer has a most.

#include <algorithm>
#include <array>
#include <utility>

#include "editor/lsp/features.hpp"

namespace bitloom::editor::lsp {
namespace {

constexpr std::size_t most_tokens = 100'000;
constexpr std::size_t most_items = 10'000;
constexpr std::size_t deepest_symbol = 32;

// For comment, move, change, io, control, open and close, operand, and name. Every theme colours these standard types.
constexpr std::array token_types{"comment", "type", "operator", "function", "macro", "keyword", "number", "variable"};

std::uint32_t token_type(Token::Kind kind) {
    const auto index = static_cast<std::uint32_t>(kind);
    return kind < Token::Kind::close ? index : index - 1;
}

// Five numbers a token, with each position counted from the one before.
class TokenEncoder {
public:
    explicit TokenEncoder(const Analysis& analysis) : analysis_(analysis) {}

    bool full() const { return data_.size() >= 5 * most_tokens; }
    Json result() const { return {{"data", data_}}; }

    // Few clients take a token that has several lines.
    void add(const Token& token) {
        const std::string_view text = analysis_.text.substr(0, token.span.end());
        for (std::size_t start = token.span.offset; start < text.size() && !full();) {
            const std::size_t end = std::min(text.find('\n', start), text.size());
            if (end > start) add_line(static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(end), token.kind);
            start = end + 1;
        }
    }

private:
    void add_line(std::uint32_t start, std::uint32_t end, Token::Kind kind) {
        const EditorPosition at = analysis_.index.position_of(start);
        data_.insert(data_.end(), {at.line - last_.line, at.line == last_.line ? at.unit - last_.unit : at.unit,
                                   analysis_.index.position_of(end).unit - at.unit, token_type(kind), 0});
        last_ = at;
    }

    const Analysis& analysis_;
    std::vector<std::uint32_t> data_;
    EditorPosition last_;
};

// A row of the outline.
struct Heading {
    enum Kind { name_space = 3, function = 12, variable = 13, array = 18 };  // of the protocol's SymbolKind

    std::string name;
    Kind kind;
    Span span;
};

// In source order, and properly nested.
std::vector<Heading> headings(Analysis& analysis) {
    std::vector<Heading> found;
    for (const Section& section : analysis.guide.outline().sections) {
        if (found.size() == most_items) break;
        if (section.kind == Section::Kind::label) found.push_back({section.name, Heading::function, section.span});
        if (section.kind == Section::Kind::loop) found.push_back({section.name, Heading::array, section.span});
        if (section.kind == Section::Kind::scope) found.push_back({section.name, Heading::name_space, section.span});
    }
    const Annotations& annotations = analysis.guide.annotations();
    for (const Mention& mention : annotations.mentions) {
        if (found.size() == 2 * most_items) break;
        const Symbol& symbol = annotations.symbols[mention.symbol];
        if (mention.defines && symbol.is_value) found.push_back({symbol.name, Heading::variable, mention.span});
    }
    std::sort(found.begin(), found.end(),
              [](const Heading& a, const Heading& b) { return a.span.offset < b.span.offset; });
    found.resize(std::min(found.size(), most_items));
    return found;
}

// Takes the headings that start before `end` from the front of `rest`. The deepest level has no children.
Json subtree(const Analysis& analysis, std::span<const Heading>& rest, std::uint32_t end, std::size_t depth) {
    Json symbols = Json::array();
    while (!rest.empty() && rest.front().span.offset < end) {
        const Heading& heading = rest.front();
        rest = rest.subspan(1);
        const Span head = heading.kind == Heading::variable ? heading.span : Span{heading.span.offset};
        symbols.push_back(
            {{"name", heading.name},
             {"detail", "line " + std::to_string(analysis.index.position_of(head.offset).line + 1)},
             {"kind", heading.kind},
             {"range", analysis.range(heading.span)},
             {"selectionRange", analysis.range(head)},
             {"children", subtree(analysis, rest, depth < deepest_symbol ? heading.span.end() : 0, depth + 1)}});
    }
    return symbols;
}

}  // namespace

Json token_legend() { return {{"tokenTypes", token_types}, {"tokenModifiers", Json::array()}}; }

Json semantic_tokens(Analysis& analysis, const Json& params) {
    const Span asked =
        has(params, "range") ? span_at(analysis.text, field(params, "range")) : Span{0, analysis.source.size()};
    const std::vector<Token>& tokens = analysis.guide.tokens();
    auto token = std::partition_point(tokens.begin(), tokens.end(),
                                      [&](const Token& before) { return before.span.end() <= asked.offset; });
    TokenEncoder encoder(analysis);
    for (; token != tokens.end() && token->span.offset < asked.end() && !encoder.full(); ++token) encoder.add(*token);
    return encoder.result();
}

Json folding_ranges(Analysis& analysis, const Json& /*params*/) {
    Json ranges = Json::array();
    for (const auto& [span, section] : analysis.guide.folds()) {
        // A closing bracket's line stays in sight, since the next section may open on it.
        const bool bracketed = section != nullptr && section->kind != Section::Kind::label;
        const std::uint32_t first = analysis.index.position_of(span.offset).line;
        const std::uint32_t last = analysis.index.position_of(span.end() - 1).line - (bracketed ? 1 : 0);
        if (last <= first) continue;
        ranges.push_back({{"startLine", first}, {"endLine", last}});
        if (section == nullptr) ranges.back()["kind"] = "comment";
        if (ranges.size() == most_items) break;
    }
    return ranges;
}

Json symbol_tree(Analysis& analysis, const Json& /*params*/) {
    const std::vector<Heading> all = headings(analysis);
    std::span<const Heading> rest = all;
    return subtree(analysis, rest, UINT32_MAX, 1);
}

Json symbol_list(Analysis& analysis, const Json& /*params*/) {
    Json symbols = Json::array();
    for (const auto& [name, kind, span] : headings(analysis)) {
        symbols.push_back({{"name", name}, {"kind", kind}, {"location", analysis.location(span)}});
    }
    return symbols;
}

Json inlay_hints(Analysis& analysis, const Json& params) {
    const auto hints = analysis.guide.hints(span_at(analysis.text, field(params, "range")));
    Json list = Json::array();
    for (const InlayHint& hint : hints.first(std::min(hints.size(), most_items))) {
        list.push_back({{"position", analysis.position(hint.offset)}, {"label", hint.text}, {"paddingLeft", true}});
    }
    return list;
}

}  // namespace bitloom::editor::lsp
