#include "support/engines.hpp"

namespace bitloom::test {

std::vector<Engine> compiled_engines() {
    if (engines::has_native) return {Engine::portable, Engine::native};
    return {Engine::portable};
}

std::optional<Outcome> plain_outcome(const std::string& source, const LoadOptions& options, std::string_view input,
                                     std::uint64_t most_steps) {
    bool ended = true;
    const Outcome outcome = outcome_of(source, options, input, [&](const Loaded& loaded, Runtime& runtime) {
        const auto machine = loaded.program->start(runtime);
        for (std::uint64_t step = 0; step < most_steps && machine->next(); ++step) machine->step();
        ended = !machine->next();
    });
    return ended ? std::optional(outcome) : std::nullopt;
}

Outcome outcome_of(const std::string& source, const LoadOptions& options, std::string_view input,
                   const std::function<void(const Loaded&, Runtime&)>& work) {
    const auto loaded = load(source, options);
    std::string output;
    const Streams streams{.read = reader_of(input), .write = [&](std::string_view bytes) { output += bytes; }};
    Result result = perform(*loaded, streams, options.limits, [&](Runtime& runtime) { work(*loaded, runtime); });
    result.output = output;
    return outcome_of(result);
}

std::optional<Outcome> assert_engines_agree(const std::string& source, const LoadOptions& options,
                                            std::string_view input, std::uint64_t most_steps) {
    auto expected = plain_outcome(source, options, input, most_steps);
    if (!expected) return std::nullopt;
    RC_LOG() << "program: " << source << "\ninput: " << rc::toString(std::string(input)) << '\n';
    const Program program = Program::load(source, options);
    Limits limits = options.limits;
    limits.timeout = 20;
    for (const Engine engine : compiled_engines()) {
        RC_LOG() << "engine " << static_cast<int>(engine) << '\n';
        RC_ASSERT(outcome_of(program.run(input, limits, engine)) == *expected);
    }
    return expected;
}

std::string dump_ir(std::string_view language, std::string source) {
    const auto loaded = load(std::move(source), {.language = std::string(language)});
    std::string text;
    perform(*loaded, {.write = [&](std::string_view bytes) { text += bytes; }}, {},
            [&](Runtime& runtime) { loaded->program->dump(runtime, Dump::ir); });
    return text;
}

// SplitMix64, since the standard's distributions differ from one library to the next.
int Dice::between(int low, int high) {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30U) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27U) * 0x94D049BB133111EB;
    return low + static_cast<int>((mixed ^ mixed >> 31U) % static_cast<std::uint64_t>(high - low + 1));
}

std::string Dice::bytes(int most) {
    std::string text(between(0, most), '\0');
    for (char& c : text) c = static_cast<char>(one_in(4) ? between(0, 3) : between(0, 255));
    return text;
}

Dice fresh_dice() {
    return Dice(*rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>())));
}

}  // namespace bitloom::test
