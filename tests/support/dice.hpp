// Dice for generators that build a program top down. RapidCheck provides the rolls, and shrinks a failing case by
// leaving some out or making them the lowest. So a generator should make its simplest choice on its lowest roll.

#pragma once

#include <rapidcheck.h>

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace bitloom::test {

class Dice {
public:
    explicit Dice(std::uint64_t seed) : state_(seed) {}
    // After these, every roll is the lowest.
    explicit Dice(std::vector<std::uint32_t> rolls) : rolls_(std::move(rolls)) {}

    // From `low` to `high`, both included.
    int between(int low, int high);
    bool one_in(int n) { return between(1, n) == n; }
    template <typename T>
    T any_of(std::initializer_list<T> choices) {
        return choices.begin()[between(0, static_cast<int>(choices.size()) - 1)];
    }
    std::string bytes(int most);

    // Simpler dice than these, as they were before any roll.
    rc::Seq<Dice> shrinks() const;

    bool operator==(const Dice&) const = default;

private:
    std::uint32_t roll();

    std::optional<std::uint64_t> state_;
    std::vector<std::uint32_t> rolls_;
    std::size_t next_ = 0;
};

// Inside a property.
Dice fresh_dice(std::uint64_t salt = 0);

// Counts what a property has tried, so that its test can fail if that is too little.
class Census {
public:
    void count(const std::string& kind) { ++counts_[kind]; }
    // Of all the cases, plus two standard errors, so that a small sample does not fall short by chance.
    double share(const std::string& kind) const;

    int cases = 0;

private:
    std::map<std::string, int> counts_;
};

// Checks a property on so many times RapidCheck's own number of cases, which is a hundred unless RC_PARAMS says more.
Census for_all(int hundreds, const std::function<void(Dice&, Census&)>& property);

}  // namespace bitloom::test
