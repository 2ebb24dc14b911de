// Compiles many exported programs into one executable, with one run of the compiler, and holds each against the plain
// machine.

#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "support/engines.hpp"

namespace bitloom::test {

class Batch {
public:
    explicit Batch(std::uint64_t most_steps = 300'000);
    Batch(const Batch&) = delete;
    Batch& operator=(const Batch&) = delete;
    ~Batch();

    // Returns its C, or nothing if the plain machine takes too long over it. The rehearsal has the trial's input if
    // that is `given`, which makes it part of the C.
    std::string add(const Trial& trial, bool given = false, const Settings& settings = {{"c.rehearsal", 100'000}});
    // BITLOOM_TEST_CC names another compiler, or one with other flags.
    void expect_agreement(const std::string& optimisation) const;

private:
    struct Entry {
        Trial trial;
        Settings settings;
        Outcome expected;
    };

    void save(const std::string& name, const std::string& text) const;
    std::string contents(const std::string& name) const;
    int shell(const std::string& command) const;
    Outcome outcome_of_entry(std::size_t index) const;

    std::uint64_t most_steps_;  // of the plain machine
    std::filesystem::path folder_;
    std::vector<Entry> entries_;
};

}  // namespace bitloom::test
