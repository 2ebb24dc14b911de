// Usage: soak PROGRAMS SEED [FAMILY...]
// Holds that many random programs to their plain machines, with dice from that seed on, and prints what has run. The
// families take turns as their shares of the tests say. Only programs that end count.

#include <fmt/core.h>

#include <cstdio>
#include <cstdlib>

#include "checking/families.hpp"
#include "runtime/ranges.hpp"

int main(int count, char** words) try {
    using namespace bitloom::test;
    const std::vector<std::string> arguments(words + 1, words + count);
    std::vector<Family> families = all_families();
    if (count > 3)
        std::erase_if(families, [&](auto& each) { return !bitloom::ranges::contains(arguments, each.name); });
    if (count < 3 || families.empty()) {
        std::fputs("usage: soak PROGRAMS SEED [FAMILY...]\n", stderr);
        return 2;
    }
    const std::int64_t wanted = std::atoll(words[1]);
    std::uint64_t seed = std::strtoull(words[2], nullptr, 10);
    std::map<std::string, Census> censuses;
    for (std::int64_t ended = 0; ended < wanted;) {
        for (const Family& family : families) {
            Census& census = censuses[family.name];
            ended -= census.counts["ended"];
            for (int turn = 0; turn < family.hundreds; ++turn, ++seed, ++census.cases) {
                Dice dice(seed);
                if (const auto report = find_disagreement(family, dice, census, Backends::any_one)) {
                    fmt::print("{}To see it again: soak 1 {} {}\n", *report, seed, family.name);
                    return 1;
                }
            }
            ended += census.counts["ended"];
        }
    }
    for (const auto& [name, census] : censuses) {
        fmt::print("{}: {} programs", name, census.cases);
        for (const auto& [mark, times] : census.counts) fmt::print(", `{}` {}", mark, times);
        fmt::print("\n");
    }
    return 0;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
