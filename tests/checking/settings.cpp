#include "checking/settings.hpp"

#include <fmt/core.h>

#include <bit>

#include "languages/load.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::test {
namespace {

// As often of one length in bits as of another, so that the low end is well tried.
std::int64_t any_in(Setting::Span span, Dice& dice) {
    const auto most = static_cast<unsigned>(span.most - span.least);
    const int bits = dice.between(0, static_cast<int>(std::bit_width(most)));
    return span.least + dice.between(0, static_cast<int>(std::min(most, (1U << bits) - 1)));
}

}  // namespace

Tuner tuner_for(const Settings& settings) {
    return Tuner([&settings](const Setting& setting) {
        const auto given = settings.find(setting.name);
        return given != settings.end() ? given->second : setting.usual;
    });
}

const std::vector<Setting>& settings_of(const std::string& language) {
    static std::map<std::string, std::vector<Setting>> known;
    if (known.contains(language)) return known[language];
    std::vector<Setting>& all = known[language];
    const Tuner listener([&](const Setting& setting) {
        if (ranges::find(all, setting.name, &Setting::name) == all.end()) all.push_back(setting);
        return setting.usual;
    });
    const auto loaded = load("", {.language = language});
    Runtime runtime({}, {});
    if (const auto guest = loaded->program->guest(runtime, listener))
        engines::run(*guest, {.backend = engines::backend_for(Engine::portable), .tuner = listener}, runtime.meter);
    return all;
}

Settings at_price(std::int64_t unit, std::int64_t command) {
    return {{"price.unit", unit}, {"price.command", command}, {"price.advance", 1'000'000}, {"verify", 1}};
}

Settings random_settings(const std::string& language, Dice& dice) {
    const int unit = dice.any_of({0, 0, 10, 30, 100, 300});
    Settings settings = at_price(unit, dice.any_of({0, 0, 0, 1}));
    const int percent_unusual = dice.any_of({0, 3, 5, 10, 25, 70});
    const int percent_off = dice.any_of({0, 0, 3, 15});
    for (const Setting& setting : settings_of(language)) {
        const bool is_transform = setting.kind == Setting::Kind::transform;
        const bool out_of_reach = setting.usual > 50 * setting.tried.most;
        const int percent = is_transform ? percent_off : percent_unusual + (out_of_reach ? 30 : 0);
        if (100 - dice.between(0, 99) <= percent)
            settings.emplace(setting.name, is_transform ? 0 : any_in(setting.tried, dice));
    }
    return settings;
}

std::string text_of(const Settings& settings) {
    std::string text;
    for (const auto& [name, value] : settings) text += fmt::format("{}{}={}", text.empty() ? "" : " ", name, value);
    return text;
}

}  // namespace bitloom::test
