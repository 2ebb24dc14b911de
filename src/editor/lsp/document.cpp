#include "editor/lsp/document.hpp"

#include <utility>

namespace bitloom::editor::lsp {
namespace {

constexpr double longest_analysis = 10;          // seconds
constexpr std::size_t large_document = 1 << 18;  // bytes; a smaller one is done too soon to be worth dropping

Json version_of(const Json& identifier) {
    const Json& version = field(identifier, "version");
    return version.is_number_integer() ? version : Json();
}

}  // namespace

std::uint32_t offset_at(std::string_view text, const Json& position) {
    return offset_of(text, {number_field(position, "line"), number_field(position, "character")});
}

Span span_at(std::string_view text, const Json& range) {
    const std::uint32_t start = offset_at(text, field(range, "start"));
    const std::uint32_t end = offset_at(text, field(range, "end"));
    if (end < start) misuse("the range ends before it starts");
    return {start, end - start};
}

Places::Places(std::string uri, const Source& source)
    : uri(std::move(uri)), source(source), text(source.text()), index(text) {}

Json Places::position(std::uint32_t offset) const {
    const auto [line, unit] = index.position_of(offset);
    return {{"line", line}, {"character", unit}};
}

Json Places::range(Span span) const { return {{"start", position(span.offset)}, {"end", position(span.end())}}; }

Json Places::location(Span span) const { return {{"uri", uri}, {"range", range(span)}}; }

Json Places::workspace_edit(const std::vector<Edit>& edits) const {
    Json list = Json::array();
    for (const Edit& edit : edits) list.push_back({{"range", range(edit.span)}, {"newText", edit.text}});
    return {{"changes", {{uri, std::move(list)}}}};
}

Analysis::Analysis(std::string uri, std::unique_ptr<Loaded> program, const Limits& limits)
    : Places(std::move(uri), program->source), loaded(std::move(program)), guide(*loaded, limits) {}

Document::Document(const Json& item, const OptionsByLanguage& options)
    : uri_(text_field(item, "uri")), options_(options), version_(version_of(item)), text_(text_field(item, "text")) {
    for (const Language& language : all_languages()) {
        if (field(item, "languageId") == language.name) language_ = language.name;
    }
}

void Document::change(const Json& params) {
    std::string text = text_;
    for (const Json& change : list_field(params, "contentChanges")) {
        if (has(change, "range")) {
            const Span span = span_at(text, field(change, "range"));
            text.replace(span.offset, span.length, text_field(change, "text"));
        } else {
            text = text_field(change, "text");
        }
    }
    text_ = std::move(text);
    version_ = version_of(field(params, "textDocument"));
    analysis_.reset();
    diagnosed = false;
}

Analysis* Document::analysis(const std::atomic<bool>& unwanted, const LintProgress& progress) {
    if (analysis_) return analysis_.get();
    const Limits limits{.timeout = longest_analysis, .cancel = text_.size() >= large_document ? &unwanted : nullptr};
    // The editor has decoded the file already, so a byte-order mark keeps loading from guessing again.
    const std::string bytes = "\uFEFF" + text_;
    LoadOptions how{.name = uri_.substr(0, uri_.find_first_of("?#")), .language = language_, .limits = limits};
    // Which options apply depends on the language, and that may depend on the text.
    if (how.language.empty() && !options_.empty()) how.language = load(bytes, how)->language.name;
    if (const auto own = options_.find(how.language); own != options_.end()) how.options = own->second;
    auto loaded = load(bytes, how, Lint::yes, progress);
    if (limits.cancel != nullptr && unwanted) return nullptr;
    analysis_ = std::make_unique<Analysis>(uri_, std::move(loaded), Limits{.timeout = longest_analysis});
    return analysis_.get();
}

}  // namespace bitloom::editor::lsp
