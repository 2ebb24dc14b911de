// What the page shows without running anything.

#include <utility>

#include "encode.hpp"
#include "languages/booleanfu/booleanfu.hpp"
#include "tools/guide.hpp"

namespace bitloom::web {
namespace {

// What the empty program has to show, any program has.
Json pictures_of(const Language& language) {
    const auto empty = load({}, {.language = std::string(language.name)});
    Json pictures = Json::array();
    if (booleanfu::netlist_of(*empty->program) != nullptr) pictures.push_back("circuit");
    perform(*empty, {}, {}, [&](Runtime& runtime) {
        if (empty->program->start(runtime)->view_tape()) pictures.push_back("history");
        empty->program->dump(runtime, Dump::ir);
        pictures.push_back("listing");
    });
    return pictures;
}

// A generated program has more hints than anyone can use, and one that is too large for the limits goes without.
Json hints_of(const Loaded& loaded, const Limits& limits) {
    constexpr std::size_t most = 10'000;
    Json list = Json::array();
    try {
        tools::Guide guide(loaded, limits);
        const auto hints = guide.hints({0, loaded.source.size()});
        CodeUnits units(loaded.source);
        for (const InlayHint& hint : hints.first(std::min(hints.size(), most))) {
            list.push_back({{"at", units.at(hint.offset)}, {"text", hint.text}});
        }
    } catch (const Error&) {
        list.clear();
    }
    return list;
}

}  // namespace

Message list_languages() {
    Json languages = Json::array();
    for (const Language& language : all_languages()) {
        Json options = Json::array();
        for (const LanguageOption& option : language.options) {
            options.push_back(
                {{"name", option.name}, {"help", option.help}, {"choices", option.choices}, {"number", option.number}});
        }
        Json commands = Json::array();
        for (const auto& [command, meaning] : language.commands) {
            commands.push_back({{"command", command}, {"meaning", meaning}});
        }
        languages.push_back({{"name", language.name},
                             {"title", language.title},
                             {"extensions", language.extensions},
                             {"options", std::move(options)},
                             {"commands", std::move(commands)},
                             {"pictures", pictures_of(language)}});
    }
    return {{{"languages", std::move(languages)}}};
}

Message analyse(Message request) {
    const Limits limits = limits_of(request.json);
    const auto loaded = load_request(std::move(request), Lint::yes);
    const Source& source = loaded->source;
    Message reply{{{"language", loaded->language.name}, {"diagnostics", Json::array()}}};
    for (const Diagnostic& found : loaded->diagnostics) reply.json["diagnostics"].push_back(encode(source, found));
    reply.json["hints"] = hints_of(*loaded, limits);
    if (loaded->language.tokens != nullptr) reply.bytes = encode(source, loaded->language.tokens(source));
    return reply;
}

Message list_compiled(Message request) {
    const auto loaded = load_runnable(std::move(request));
    return {.bytes = printed_by(*loaded, [&](Runtime& runtime) { loaded->program->dump(runtime, Dump::ir); })};
}

}  // namespace bitloom::web
