// Usage: tuned FILE [--lang=NAME] [--engine=portable] [--check] [--OPTION[=VALUE]]... [SETTING=VALUE]...
//        tuned --list LANGUAGE
// Runs a program with other settings than the usual, to see a failing test again or to measure what a transform earns.

#include <fmt/core.h>

#include <fstream>
#include <iostream>
#include <iterator>

#include "checking/checked_run.hpp"

namespace bitloom::test {
namespace {

std::string contents_of(std::istream&& stream) { return {std::istreambuf_iterator<char>(stream), {}}; }

int list_settings(const std::string& language) {
    for (const auto& [name, kind, usual, tried] : settings_of(language))
        fmt::print("{} {} {}\n", kind == Setting::Kind::transform ? "transform" : "setting", name, usual);
    return 0;
}

int run_tuned(const std::string& file, const std::vector<std::string>& words) {
    Trial trial{contents_of(std::ifstream(file)), {.name = file}, contents_of(std::istream(std::cin.rdbuf()))};
    Settings settings;
    Engine engine = Engine::fastest;
    bool checks = false;
    for (const std::string& word : words) {
        const std::string name = word.substr(0, word.find('='));
        const std::string value = word.substr(std::min(name.size() + 1, word.size()));
        if (name == "--lang") {
            trial.options.language = value;
        } else if (word == "--engine=portable") {
            engine = Engine::portable;
        } else if (name == "--check") {
            checks = true;
        } else if (name.starts_with("--")) {
            trial.options.options[name.substr(2)] = value;
        } else {
            settings[name] = std::atoll(value.c_str());
        }
    }
    const engines::Backend backend = engines::backend_for(engine);
    std::string ran;
    Outcome outcome = checks ? reference_outcome(trial, backend.target, settings, ran) : Outcome{};
    if (outcome.status != Status::internal_error)
        outcome = checks ? checked_outcome(trial, backend, settings) : tiered_outcome(trial, backend, settings);
    std::cout << outcome.output;
    if (outcome.status != Status::ok) std::cerr << file << ':' << outcome.place << ": " << outcome.message << '\n';
    return static_cast<int>(outcome.status);
}

}  // namespace
}  // namespace bitloom::test

int main(int count, char** words) try {
    if (count == 3 && std::string_view(words[1]) == "--list") return bitloom::test::list_settings(words[2]);
    if (count > 1 && std::ifstream(words[1])) return bitloom::test::run_tuned(words[1], {words + 2, words + count});
    std::cerr
        << "usage: tuned FILE [--lang=NAME] [--engine=portable] [--check] [--OPTION[=VALUE]]... [SETTING=VALUE]...\n"
           "       tuned --list LANGUAGE\n";
    return 2;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
