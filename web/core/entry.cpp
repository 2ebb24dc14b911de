// The module's two exports. The page asks for room, puts a request there, and calls.

#include <utility>

#include "debug.hpp"
#include "page.hpp"
#include "source/decode.hpp"

namespace bitloom::web {
namespace {

// Each worker has a module to itself.
std::string mailbox;
DebugSession session;

Message answer(Message request) {
    const std::string kind = request.json.at("kind");
    if (kind == "languages") return list_languages();
    if (kind == "decode") return {.bytes = decode(std::move(request.bytes))};
    if (kind == "analyse") return analyse(std::move(request));
    if (kind == "run") return run(std::move(request));
    return kind == "debug" ? session.start(std::move(request)) : session.advance(request);
}

}  // namespace

Limits limits_of(const Json& request) {
    // Half the usual memory: a module's heap cannot remap, so a block that grows may need its size twice.
    Limits limits{.max_memory = 512 << 20};
    if (request.contains("timeout")) limits.timeout = request["timeout"].get<double>();
    if (request.contains("maxOutput")) limits.max_output = request["maxOutput"].get<std::uint64_t>();
    limits.max_memory = request.value("maxMemory", limits.max_memory);
    return limits;
}

std::unique_ptr<Loaded> load_request(Message request, Lint lint) {
    const LoadOptions options{.name = request.json.value("name", "program"),
                              .language = request.json.at("language"),
                              .options = request.json.at("options"),
                              .limits = limits_of(request.json)};
    return load(std::move(request.bytes), options, lint);
}

extern "C" __attribute__((export_name("room"))) char* room(std::size_t size) {
    mailbox.resize(size);
    return mailbox.data();
}

extern "C" __attribute__((export_name("call"))) void call(std::size_t json_size) {
    Message reply;
    try {
        Message request{Json::parse(mailbox.substr(0, json_size)), std::exchange(mailbox, {})};
        request.bytes.erase(0, json_size);
        reply = answer(std::move(request));
    } catch (const std::exception& failure) {
        reply = {{{"refused", failure.what()}}};
    }
    const std::string json = reply.json.dump(-1, ' ', false, Json::error_handler_t::replace);
    page_reply(json.data(), json.size(), reply.bytes.data(), reply.bytes.size());
}

}  // namespace bitloom::web
