// The language server's life: JSON-RPC, the open documents, and when to analyse them.
//
// Messages are handled in order. After each, a document gets its diagnostics unless a further edit of it waits already,
// and an edit that arrives meanwhile cancels that work. So a burst of typing costs one analysis. A request is
// answered for the text that it was about, whatever edits follow, unless the client cancels it.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "editor/connection.hpp"
#include "editor/lsp/features.hpp"
#include "editor/servers.hpp"

namespace bitloom::editor {
namespace lsp {
namespace {

enum class Code {
    parse_error = -32700,
    invalid_request = -32600,
    method_not_found = -32601,
    invalid_params = -32602,
    internal_error = -32603,
    server_not_initialized = -32002,
    request_cancelled = -32800,
    request_failed = -32803,
};

struct Failure {
    Code code;
    std::string message;
};

using Answer = Json (*)(Analysis&, const Json& params);

struct Feature {
    std::string_view method;
    Answer answer;
};

constexpr std::array features{
    Feature{"textDocument/codeAction", code_actions},
    Feature{"textDocument/definition", definition},
    Feature{"textDocument/documentHighlight", highlights},
    Feature{"textDocument/documentSymbol", symbol_tree},
    Feature{"textDocument/foldingRange", folding_ranges},
    Feature{"textDocument/hover", hover},
    Feature{"textDocument/inlayHint", inlay_hints},
    Feature{"textDocument/prepareRename", prepare_rename},
    Feature{"textDocument/references", references},
    Feature{"textDocument/rename", rename},
    Feature{"textDocument/semanticTokens/full", semantic_tokens},
    Feature{"textDocument/semanticTokens/range", semantic_tokens},
};

// What the client says that it can do.
struct Abilities {
    bool shows_trees = false;
    bool prepares_rename = false;
    bool takes_actions = false;  // rather than only commands
    bool applies_edits = false;

    static Abilities of(const Json& capabilities) {
        const Json& text = field(capabilities, "textDocument");
        return {field(field(text, "documentSymbol"), "hierarchicalDocumentSymbolSupport") == true,
                field(field(text, "rename"), "prepareSupport") == true,
                has(field(text, "codeAction"), "codeActionLiteralSupport"),
                field(field(capabilities, "workspace"), "applyEdit") == true};
    }

    bool fixes_by_command() const { return !takes_actions && applies_edits; }

    Answer suited(Answer answer) const {
        if (answer == symbol_tree && !shows_trees) return symbol_list;
        if (answer != code_actions || takes_actions) return answer;
        return applies_edits ? fix_commands : [](Analysis&, const Json&) { return Json::array(); };
    }
};

Json server_capabilities(const Abilities& client) {
    constexpr int incremental = 2;
    Json capabilities{{"positionEncoding", "utf-16"},
                      {"textDocumentSync", {{"openClose", true}, {"change", incremental}}},
                      {"codeActionProvider", client.takes_actions || client.applies_edits},
                      {"definitionProvider", true},
                      {"documentHighlightProvider", true},
                      {"documentSymbolProvider", true},
                      {"foldingRangeProvider", true},
                      {"hoverProvider", true},
                      {"inlayHintProvider", true},
                      {"referencesProvider", true},
                      {"renameProvider", client.prepares_rename ? Json{{"prepareProvider", true}} : Json(true)},
                      {"semanticTokensProvider", {{"legend", token_legend()}, {"full", true}, {"range", true}}}};
    if (client.fixes_by_command()) capabilities["executeCommandProvider"]["commands"].push_back(fix_command);
    return capabilities;
}

bool is_edit(const Json& message) { return field(message, "method") == "textDocument/didChange"; }
bool is_cancellation(const Json& message) { return field(message, "method") == "$/cancelRequest"; }

// Does the work, and says how it failed.
std::optional<Failure> failure_of(const std::function<void()>& work) {
    try {
        const Result result = attempt(Source(), work);
        if (!result.error) return std::nullopt;
        if (result.status == Status::usage) return Failure{Code::invalid_params, with_hint(*result.error)};
        return Failure{result.status == Status::limit ? Code::request_failed : Code::internal_error,
                       result.error->message};
    } catch (const Failure& failure) {
        return failure;
    } catch (const Refusal& refusal) {
        return Failure{Code::request_failed, refusal.message};
    }
}

class Server {
public:
    explicit Server(const Streams& streams)
        : connection_(streams, [this](const Json& message) {
              if (is_edit(message)) overtaken_ = true;
              if (is_cancellation(message)) withdrawn_ = true;
          }) {}

    bool serve() {
        while (const auto incoming = connection_.receive()) {
            if (field(incoming->message, "method") == "exit") break;
            handle(*incoming);
            diagnose_all();
        }
        return phase_ == Phase::shut_down;
    }

private:
    enum class Phase { starting, serving, shut_down };

    void handle(const Incoming& incoming) {
        if (!incoming.error.empty()) return refuse(nullptr, {Code::parse_error, incoming.error});
        const Json& message = incoming.message;
        const Json& id = field(message, "id");
        const bool is_request = id.is_number_integer() || id.is_string();
        if (!has(message, "method") && (message.contains("result") || message.contains("error"))) return;
        if (field(message, "jsonrpc") != "2.0" || !field(message, "method").is_string() ||
            is_request != message.contains("id")) {
            return refuse(
                is_request ? id : Json(),
                {Code::invalid_request,
                 R"(a message is an object with "jsonrpc": "2.0" and a method; its id is a number or a string)"});
        }
        const std::string& method = text_field(message, "method");
        const Json& params = field(message, "params");
        Json result;
        const auto failure = failure_of([&] {
            if (is_request) {
                result = answer(id, method, params);
            } else if (phase_ == Phase::serving) {
                take_notice(method, params);
            }
        });
        if (!is_request) {
            if (failure) log_error(fmt::format("{}: {}", method, failure->message));
        } else if (failure) {
            refuse(id, *failure);
        } else {
            connection_.send({{"jsonrpc", "2.0"}, {"id", id}, {"result", std::move(result)}});
        }
    }

    Json answer(const Json& id, const std::string& method, const Json& params) {
        if (phase_ == Phase::shut_down) throw Failure{Code::invalid_request, "the server has shut down"};
        if (method == "initialize") return initialize(params);
        if (phase_ == Phase::starting) throw Failure{Code::server_not_initialized, "`initialize` must come first"};
        if (method == "shutdown") {
            phase_ = Phase::shut_down;
            documents_.clear();
            return nullptr;
        }
        if (method == "workspace/executeCommand") return execute(id, params);
        const auto* const feature = std::find_if(features.begin(), features.end(),
                                                 [&](const Feature& known) { return known.method == method; });
        if (feature == features.end()) {
            throw Failure{Code::method_not_found, fmt::format("there is no method `{}`", method)};
        }
        return client_.suited(feature->answer)(analysis_for(id, params), params);
    }

    // Any cancellation stops the work, which starts again if it was another request's.
    Analysis& analysis_for(const Json& id, const Json& params) {
        while (true) {
            withdrawn_ = false;
            const bool cancelled = connection_.awaits(
                [&](const Json& later) { return is_cancellation(later) && field(field(later, "params"), "id") == id; });
            if (cancelled) throw Failure{Code::request_cancelled, "the request was cancelled"};
            if (Analysis* const analysis = document(params).analysis(withdrawn_)) return *analysis;
        }
    }

    Json execute(const Json& id, const Json& params) {
        const Json& arguments = list_field(params, "arguments");
        if (text_field(params, "command") != fix_command || arguments.size() != 1) {
            misuse(fmt::format("the only command is `{}`, with one argument", fix_command));
        }
        Json edit = fix_to_apply(analysis_for(id, arguments[0]), arguments[0]);
        connection_.send({{"jsonrpc", "2.0"},
                          {"id", ++last_asked_},
                          {"method", "workspace/applyEdit"},
                          {"params", std::move(edit)}});
        return nullptr;
    }

    Json initialize(const Json& params) {
        if (phase_ != Phase::starting) throw Failure{Code::invalid_request, "`initialize` comes only once"};
        const Json& given = field(field(params, "initializationOptions"), "options");
        if (!given.is_object() && !given.is_null())
            misuse("`options` must be an object, with an entry for each language");
        for (const auto& entry : given.items()) {
            options_[std::string(language_named(entry.key()).name)] = options_field(given, entry.key().c_str());
        }
        client_ = Abilities::of(field(params, "capabilities"));
        phase_ = Phase::serving;
        return {{"capabilities", server_capabilities(client_)},
                {"serverInfo", {{"name", "bitloom"}, {"version", version()}}}};
    }

    void take_notice(const std::string& method, const Json& params) {
        const Json& item = field(params, "textDocument");
        if (method == "textDocument/didOpen") {
            Document opened(item, options_);
            documents_.erase(text_field(item, "uri"));
            documents_.emplace(text_field(item, "uri"), std::move(opened));
        } else if (method == "textDocument/didChange") {
            document(params).change(params);
        } else if (method == "textDocument/didClose") {
            documents_.erase(text_field(item, "uri"));
            notify("textDocument/publishDiagnostics",
                   {{"uri", text_field(item, "uri")}, {"diagnostics", Json::array()}});
        }
    }

    Document& document(const Json& params) {
        const std::string& uri = text_field(field(params, "textDocument"), "uri");
        const auto found = documents_.find(uri);
        if (found == documents_.end()) misuse(fmt::format("{} is not open", uri));
        return found->second;
    }

    // Whether an edit of the document waits; otherwise the next edit to arrive sets `overtaken_`. Either way a message
    // follows, after which dropped work is taken up again.
    bool watch_for_edit(const std::string& uri) {
        overtaken_ = false;
        return connection_.awaits([&](const Json& later) {
            return is_edit(later) && field(field(field(later, "params"), "textDocument"), "uri") == uri;
        });
    }

    void diagnose_all() {
        for (auto& entry : documents_) {
            if (entry.second.diagnosed || watch_for_edit(entry.first)) continue;
            const auto failure = failure_of([&] { diagnose(entry.first, entry.second); });
            if (failure) log_error(failure->message);
        }
    }

    // Where linting is slow, what is known by then goes ahead, so that an error that has been mended does not linger.
    void diagnose(const std::string& uri, Document& document) {
        constexpr double patience = 0.5;  // seconds
        const auto publish = [&](const Places& places, const std::vector<Diagnostic>& found) {
            Json params{{"uri", uri}, {"diagnostics", diagnostics(places, found)}};
            if (!document.version().is_null()) params["version"] = document.version();
            notify("textDocument/publishDiagnostics", std::move(params));
        };
        bool sent_ahead = false;
        const auto progress = [&](const Source& source, const Warnings& so_far, double seconds) {
            if (seconds > patience && !std::exchange(sent_ahead, true)) publish({uri, source}, so_far.located(source));
        };
        const Analysis* const analysis = document.analysis(overtaken_, progress);
        if (analysis == nullptr) return;
        publish(*analysis, analysis->loaded->diagnostics);
        document.diagnosed = true;
    }

    void notify(std::string_view method, Json params) const {
        connection_.send({{"jsonrpc", "2.0"}, {"method", method}, {"params", std::move(params)}});
    }

    // A notification has no response to carry its error.
    void log_error(const std::string& message) const {
        notify("window/logMessage", {{"type", 1}, {"message", message}});
    }

    void refuse(const Json& id, const Failure& failure) const {
        connection_.send(
            {{"jsonrpc", "2.0"}, {"id", id}, {"error", {{"code", failure.code}, {"message", failure.message}}}});
    }

    Phase phase_ = Phase::starting;
    Abilities client_;
    int last_asked_ = 0;
    OptionsByLanguage options_;
    std::map<std::string, Document> documents_;
    std::atomic<bool> overtaken_ = false;
    std::atomic<bool> withdrawn_ = false;
    Connection connection_;
};

}  // namespace
}  // namespace lsp

bool serve_language(const Streams& streams) { return lsp::Server(streams).serve(); }

}  // namespace bitloom::editor
