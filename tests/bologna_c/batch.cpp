#include "bologna_c/batch.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "languages/bologna/bologna.hpp"
#include "languages/bologna/c/export.hpp"

namespace bitloom::test {

Batch::Batch(std::uint64_t most_steps) : most_steps_(most_steps) {
    std::string name = std::filesystem::temp_directory_path() / "bitloom-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    folder_ = name;
}

Batch::~Batch() { std::filesystem::remove_all(folder_); }

void Batch::save(const std::string& name, const std::string& text) const { std::ofstream(folder_ / name) << text; }

std::string Batch::contents(const std::string& name) const {
    return (std::ostringstream() << std::ifstream(folder_ / name).rdbuf()).str();
}

int Batch::shell(const std::string& command) const {
    const int status = std::system(fmt::format("cd '{}' && {} > printed 2>&1", folder_.string(), command).c_str());
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

std::string Batch::add(const Trial& trial, bool given, const Settings& settings) {
    const auto expected = plain_outcome(trial, most_steps_);
    if (!expected) return {};
    std::string text;
    const Outcome made = outcome_of(trial, [&](const Loaded& loaded, Runtime& runtime) {
        const bologna::c::Settings kept{.input = given ? std::optional(trial.input) : std::nullopt,
                                        .tuner = tuner_for(settings)};
        text = bologna::c::exported(*bologna::code_of(*loaded.program), kept, runtime.meter);
    });
    if (made.status != Status::ok) {
        EXPECT_EQ(made, *expected) << trial.source;
        return {};
    }
    save(fmt::format("p{}.c", entries_.size()), text);
    save(fmt::format("p{}.in", entries_.size()), given ? "" : trial.input);
    entries_.push_back({trial, settings, *expected});
    return text;
}

// The two streams are one, since what `#` shows counts as output.
Outcome Batch::outcome_of_entry(std::size_t index) const {
    Outcome outcome{static_cast<Status>(shell(fmt::format("ulimit -t 20 && ./all {0} < p{0}.in", index))),
                    contents("printed")};
    const std::string name = entries_[index].trial.options.name + ":";
    const std::string_view severity = ": error: ";
    const std::size_t start = outcome.output.rfind(name);
    if (outcome.status != Status::fault || start == std::string::npos) return outcome;
    const std::string error = outcome.output.substr(start + name.size());
    outcome.output.resize(start);
    outcome.place = error.substr(0, error.find(severity));
    outcome.message = error.substr(0, error.find('\n')).substr(outcome.place.size() + severity.size());
    return outcome;
}

void Batch::expect_agreement(const std::string& optimisation) const {
    std::string files;
    for (std::size_t i = 0; i < entries_.size(); ++i) files += fmt::format(" p{}.c", i);
    ASSERT_EQ(shell(fmt::format("python3 '{}'{}", project_path("tests/cli/c_batch.py"), files)), 0)
        << contents("printed");
    save("all.c", contents("printed"));
    const std::string strict = " -std=c99 -pedantic -Wall -Wextra -Werror all.c";
    const char* const other = std::getenv("BITLOOM_TEST_CC");
    ASSERT_EQ(shell((other != nullptr ? other : "cc " + optimisation) + strict + " -o all"), 0) << contents("printed");
    // All of Clang's warnings come from its front end.
    if (shell("command -v clang") == 0) {
        EXPECT_EQ(shell("clang -fsyntax-only" + strict), 0) << contents("printed");
    }
    for (std::size_t i = 0; i < entries_.size(); ++i) {
        const auto& [trial, settings, expected] = entries_[i];
        EXPECT_EQ(outcome_of_entry(i), expected) << text_of(trial) << "settings: " << text_of(settings);
    }
}

}  // namespace bitloom::test
