#include "support/engines.hpp"

#include <stdexcept>

namespace bitloom::test {

std::vector<Engine> compiled_engines() {
    if (engines::backend_for(Engine::fastest).engine == Engine::native) return {Engine::portable, Engine::native};
    return {Engine::portable};
}

void expect_agreement(const Family& family) {
    const Census census = for_all(family.hundreds, [&](Dice& dice, Census& census) {
        if (const auto report = find_disagreement(family, dice, census, Backends::all)) RC_FAIL(*report);
    });
    expect_floors(census, family.hundreds, family.floors);
}

void expect_agreement(const Trial& trial, const Settings& settings) {
    const Outcome expected = plain_outcome(trial, UINT64_MAX).value();
    for (const engines::Backend& backend : engines::all_backends()) {
        std::string ran;
        EXPECT_EQ(reference_outcome(trial, backend.target, settings, ran), expected) << text_of(trial);
        EXPECT_NE(ran, "") << text_of(trial);
        EXPECT_EQ(checked_outcome(trial, backend, settings), expected) << text_of(trial) << backend.name;
    }
}

std::string dump_ir(std::string_view language, std::string source) {
    const Settings settings{{"verify", 1}};
    const Outcome dumped = outcome_of(
        {std::move(source), {.language = std::string(language)}}, [&](const Loaded& loaded, Runtime& runtime) {
            engines::Tiering tiering{.backend = engines::backend_for(Engine::portable), .tuner = tuner_for(settings)};
            tiering.show = [&](std::string_view text) { runtime.output.write(text); };
            engines::show_all(*loaded.program->guest(runtime, tiering.tuner), tiering);
        });
    if (dumped.status != Status::ok) throw std::runtime_error("there is no dump: " + dumped.message);
    return "\n" + dumped.output;
}

}  // namespace bitloom::test
