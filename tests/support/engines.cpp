#include "support/engines.hpp"

#include <stdexcept>

namespace bitloom::test {

Outcome outcome_of(const Trial& trial, const std::function<void(const Loaded&, Runtime&)>& work) {
    const auto loaded = load(trial.source, trial.options);
    std::string output;
    const Streams streams{
        reader_of(trial.input), [&](std::string_view bytes) { output += bytes; },
        [&](Remark kind, std::string_view text) { output += kind == Remark::explanation ? text : ""; }};
    Limits limits = trial.options.limits;
    limits.timeout = limits.timeout.value_or(60);
    Result result = perform(*loaded, streams, limits, [&](Runtime& runtime) { work(*loaded, runtime); });
    result.output = output;
    return outcome_of(result);
}

std::vector<Engine> compiled_engines() {
    if (engines::backend_for(Engine::fastest).engine == Engine::native) return {Engine::portable, Engine::native};
    return {Engine::portable};
}

std::optional<Outcome> plain_outcome(const Trial& trial, std::uint64_t most_steps) {
    bool ended = true;
    const Outcome outcome = outcome_of(trial, [&](const Loaded& loaded, Runtime& runtime) {
        const auto machine = loaded.program->start(runtime);
        for (std::uint64_t step = 0; step < most_steps && machine->next(); ++step) machine->step();
        ended = !machine->next();
    });
    return ended ? std::optional(outcome) : std::nullopt;
}

Outcome tiered_outcome(const Trial& trial, const engines::Backend& backend, engines::Prices prices,
                       std::string* listing) {
    engines::Tiering tiering{.backend = backend, .prices = prices, .checks = ir::Verify::after_each_pass};
    if (listing != nullptr) tiering.show = [&](std::string_view text) { *listing += text; };
    return outcome_of(trial, [&](const Loaded& loaded, Runtime& runtime) {
        const auto guest = loaded.program->guest(runtime);
        guest ? engines::run(*guest, tiering, runtime.meter) : loaded.program->run(runtime, backend.engine);
    });
}

void assert_engines_agree(const Trial& trial, std::uint64_t most_steps, Dice& dice, Census& census,
                          const std::vector<std::string>& marks) {
    const auto expected = plain_outcome(trial, most_steps);
    if (!expected) return;
    RC_LOG() << "program: " << trial.source << "\noptions: " << rc::toString(trial.options.options)
             << "\ninput: " << rc::toString(trial.input) << '\n';
    std::string listing;
    for (const engines::Backend& backend : engines::all_backends()) {
        const engines::Prices prices{dice.any_of({0, 0, 10, 30, 100, 300}), dice.any_of({0, 0, 0, 1}), 1'000'000};
        RC_LOG() << backend.name << " at prices " << prices.unit << ", " << prices.command << '\n';
        RC_ASSERT(tiered_outcome(trial, backend, prices, listing.empty() ? &listing : nullptr) == *expected);
    }
    census.count("ended");
    if (!listing.empty()) census.count("compiled");
    for (const std::string& mark : marks) {
        if (listing.find(mark) != std::string::npos) census.count(mark);
    }
}

std::string dump_ir(std::string_view language, std::string source) {
    const Outcome dumped = outcome_of({std::move(source), {.language = std::string(language)}},
                                      [](const Loaded& loaded, Runtime& runtime) {
                                          engines::Tiering tiering{.backend = engines::backend_for(Engine::portable),
                                                                   .checks = ir::Verify::after_each_pass};
                                          tiering.show = [&](std::string_view text) { runtime.output.write(text); };
                                          engines::show_all(*loaded.program->guest(runtime), tiering);
                                      });
    if (dumped.status != Status::ok) throw std::runtime_error("there is no dump: " + dumped.message);
    return "\n" + dumped.output;
}

}  // namespace bitloom::test
