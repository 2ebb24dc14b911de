// What the answers to several requests have in common.

#include <stdexcept>
#include <utility>

#include "page.hpp"

namespace bitloom::web {

Limits limits_of(const Json& request) {
    // Half the usual memory: a module's heap cannot remap, so a block that grows may need its size twice. The page
    // keeps all the output.
    Limits limits{.max_memory = request.value("maxMemory", std::uint64_t{512} << 20),
                  .max_output = request.value("maxOutput", std::uint64_t{128} << 20)};
    if (request.contains("timeout")) limits.timeout = request["timeout"].get<double>();
    return limits;
}

std::unique_ptr<Loaded> load_request(Message request, Lint lint) {
    const LoadOptions options{.name = request.json.value("name", "program"),
                              .language = request.json.at("language"),
                              .options = request.json.at("options"),
                              .limits = limits_of(request.json)};
    return load(std::move(request.bytes), options, lint);
}

std::unique_ptr<Loaded> load_runnable(Message request) {
    auto loaded = load_request(std::move(request), Lint::no);
    if (!loaded->program) throw std::runtime_error(loaded->diagnostics.back().message);
    return loaded;
}

std::string printed_by(const Loaded& loaded, const std::function<void(Runtime&)>& work, std::string_view input) {
    std::string text;
    const Streams streams{.read = reader_of(input), .write = [&](std::string_view bytes) { text += bytes; }};
    const Result result = perform(loaded, streams, limits_of(Json::object()), work);
    if (result.error) throw std::runtime_error(result.error->message);
    return text;
}

}  // namespace bitloom::web
