// A run at full speed.

#include <utility>

#include "encode.hpp"
#include "languages/boolshit/boolshit.hpp"
#include "profile.hpp"

namespace bitloom::web {
namespace {

std::optional<std::size_t> read_from_page(std::span<char> buffer) {
    const int count = page_read(buffer.data(), buffer.size());
    if (count < 0) throw Error(Status::cancelled, {std::nullopt, "the input is not there yet"});
    return count;
}

void remark_to_page(Remark kind, std::string_view text) {
    page_remark(static_cast<int>(kind), text.data(), text.size());
}

void run_by(const std::string& engine, const ParsedProgram& program, Runtime& runtime) {
    const Tuner for_free([](const Setting& setting) { return setting.name.starts_with("price.") ? 0 : setting.usual; });
    const auto guest = engine == "eager" ? program.guest(runtime, {}) : nullptr;
    if (!guest) return program.run(runtime, engine == "portable" ? Engine::portable : Engine::fastest);
    engines::run(*guest, {.backend = engines::backend_for(Engine::native), .tuner = for_free}, runtime.meter);
}

}  // namespace

void write_to_page(std::string_view bytes) { page_write(bytes.data(), bytes.size()); }

Message run(Message request) {
    constexpr std::size_t view_items = 1024;
    Limits limits = limits_of(request.json);
    const bool lists = request.json.at("options").contains("list");
    const bool profiles = request.json.value("profile", false);
    const std::string engine = request.json.value("engine", "");
    const auto loaded = load_request(std::move(request), Lint::no);
    if (!limits.timeout) limits.timeout = loaded->language.default_timeout;

    const bool proves = loaded->language.name == boolshit::language().name;
    Json proof;
    bool ends = !proves;
    const Result result =
        perform(*loaded, {read_from_page, write_to_page, remark_to_page}, limits, [&](Runtime& runtime) {
            runtime.meter.on_tick([&runtime] {
                runtime.output.flush();
                page_tick();
            });
            if (profiles) run_profiled(*loaded, runtime);
            if (profiles && loaded->language.runs_in_steps) return;
            if (!proves || lists) return run_by(engine, *loaded->program, runtime);
            // The same outcome, with the proof and a picture of the tape.
            boolshit::Decision decision = boolshit::decide(*loaded->program, runtime, view_items);
            proof = {{"text", decision.explanation}, {"view", encode(decision.view)}};
            ends = decision.explanation.starts_with("Proof: the program ends");
            if (decision.error) throw Error(*decision.error);
        });
    Message reply{encode(loaded->source, result)};
    reply.json["proof"] = std::move(proof);
    reply.json["endless"] = !ends && !(result.error && result.error->line > 0);
    return reply;
}

}  // namespace bitloom::web
