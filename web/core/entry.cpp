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
    if (kind == "listing") return list_compiled(std::move(request));
    if (kind == "history") return tape_history(std::move(request));
    if (kind == "circuit") return describe_circuit(std::move(request));
    if (kind == "export") return export_circuit(std::move(request));
    if (kind == "compare") return compare_circuits(std::move(request));
    if (kind == "debug") return session.start(std::move(request));
    return kind == "look" ? session.look(request.json) : session.advance(request);
}

}  // namespace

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
