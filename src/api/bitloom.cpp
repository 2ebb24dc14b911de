// The public API: a thin face on languages/load.hpp.

#include <bitloom/bitloom.hpp>
#include <utility>

#include "languages/load.hpp"

namespace bitloom {
namespace {

Limits with_default_timeout(const Loaded& loaded, Limits limits) {
    if (!limits.timeout) limits.timeout = loaded.language.default_timeout;
    return limits;
}

}  // namespace

std::string_view version() { return BITLOOM_VERSION; }

Program::Program(std::shared_ptr<const Loaded> loaded) : loaded_(std::move(loaded)) {}

Program Program::load(std::string bytes, const LoadOptions& options) {
    return Program(bitloom::load(std::move(bytes), options));
}

Status Program::status() const { return loaded_->status; }

const std::vector<Diagnostic>& Program::diagnostics() const { return loaded_->diagnostics; }

std::string_view Program::language() const { return loaded_->language.name; }

Result Program::run(std::string_view input, const Limits& limits, Engine engine) const {
    std::string output;
    Meter* meter = nullptr;
    const auto write = [&](std::string_view bytes) {
        const std::size_t capacity = output.capacity();
        output += bytes;
        meter->hold(output.capacity() - capacity);
    };
    const Streams streams{reader_of(input), write};
    Result result = perform(*loaded_, streams, with_default_timeout(*loaded_, limits), [&](Runtime& runtime) {
        meter = &runtime.meter;
        run_loaded(*loaded_, runtime, engine);
    });
    result.output = std::move(output);
    return result;
}

Result Program::stream(const Streams& streams, const Limits& limits, Engine engine) const {
    return perform(*loaded_, streams, with_default_timeout(*loaded_, limits),
                   [&](Runtime& runtime) { run_loaded(*loaded_, runtime, engine); });
}

}  // namespace bitloom
