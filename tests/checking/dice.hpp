// Dice for generators that build a program top down. A failing case is shrunk by leaving rolls out or making them the
// lowest, so a generator should make its simplest choice on its lowest roll.

#pragma once

#include <cstdint>
#include <initializer_list>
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

    bool is_seeded() const { return state_.has_value(); }
    // Those that it was given, or the first thousands that its seed gives.
    std::vector<std::uint32_t> rolls() const;

    bool operator==(const Dice&) const = default;

private:
    std::uint32_t roll();

    std::optional<std::uint64_t> state_;
    std::vector<std::uint32_t> rolls_;
    std::size_t next_ = 0;
};

}  // namespace bitloom::test
