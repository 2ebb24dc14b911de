// A file that is open in the editor, and what is known about its present text.

#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <string>

#include "editor/json.hpp"
#include "editor/positions.hpp"
#include "tools/guide.hpp"

namespace bitloom::editor::lsp {

// Translates one version's spans into the protocol's terms. The source outlives it.
struct Places {
    Places(std::string uri, const Source& source);

    Json position(std::uint32_t offset) const;
    Json range(Span span) const;
    Json location(Span span) const;
    Json workspace_edit(const std::vector<Edit>& edits) const;

    std::string uri;
    const Source& source;
    std::string_view text;
    PositionIndex index;
};

// One version of a document, loaded and linted.
struct Analysis : Places {
    Analysis(std::string uri, std::unique_ptr<Loaded> program, const Limits& limits);

    std::unique_ptr<Loaded> loaded;
    tools::Guide guide;
};

// By the language's name.
using OptionsByLanguage = std::map<std::string, OptionValues, std::less<>>;

class Document {
public:
    // `item` is the protocol's TextDocumentItem. The options outlive the document.
    Document(const Json& item, const OptionsByLanguage& options);

    // Applies the parameters of a didChange. If they are malformed, it throws and nothing has changed.
    void change(const Json& params);
    const Json& version() const { return version_; }

    // Analyses the text unless that has been done. Null if the document is large, and `unwanted` is set meanwhile.
    Analysis* analysis(const std::atomic<bool>& unwanted, const LintProgress& progress = {});

    bool diagnosed = false;  // whether the client has this version's diagnostics

private:
    std::string uri_;
    std::string language_;  // empty if the file's name must decide
    const OptionsByLanguage& options_;
    Json version_;
    std::string text_;  // with the editor's line ends, since an edit may join a CR to an LF
    std::unique_ptr<Analysis> analysis_;
};

// From the protocol's Position and Range.
std::uint32_t offset_at(std::string_view text, const Json& position);
Span span_at(std::string_view text, const Json& range);

}  // namespace bitloom::editor::lsp
