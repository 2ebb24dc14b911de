#include "support/dice.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

namespace bitloom::test {

namespace {

// Simpler dice than these, as they were before any roll.
rc::Seq<Dice> shrinks_of(const Dice& dice) {
    const std::vector<std::uint32_t> rolls = dice.rolls();
    if (dice.is_seeded()) return rc::seq::just(Dice(rolls));
    // Stretches of rolls, the longest and the latest first.
    std::vector<std::pair<std::size_t, std::size_t>> stretches;
    for (std::size_t length = rolls.size(); length > 0; length /= 2) {
        for (std::size_t end = rolls.size(); end >= length && stretches.size() < 512; end -= length)
            stretches.emplace_back(end - length, length);
    }
    return rc::seq::mapcat(rc::seq::fromContainer(stretches), [rolls](std::pair<std::size_t, std::size_t> stretch) {
        const auto first = static_cast<std::ptrdiff_t>(stretch.first);
        std::vector<std::uint32_t> without = rolls;
        without.erase(without.begin() + first, without.begin() + first + static_cast<std::ptrdiff_t>(stretch.second));
        std::vector<std::uint32_t> lowest = rolls;
        std::fill_n(lowest.begin() + first, stretch.second, 0);
        return lowest == rolls ? rc::seq::just(Dice(without)) : rc::seq::just(Dice(without), Dice(lowest));
    });
}

}  // namespace

Dice fresh_dice(std::uint64_t salt) {
    const auto seeds = rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()));
    const auto dice =
        rc::gen::map(seeds, [salt](std::uint64_t seed) { return Dice(seed ^ salt * 0xD1342543DE82EF95); });
    return *rc::gen::shrink(dice, &shrinks_of);
}

Census for_all(int hundreds, const std::function<void(Dice&, Census&)>& property) {
    constexpr int most_shrinks = 1500;
    Census census;
    int since_failure = 0;
    std::optional<Dice> simplest;
    for (int batch = 0; batch < hundreds && since_failure == 0; ++batch) {
        EXPECT_TRUE(rc::check([&] {
            Dice dice = fresh_dice(batch);
            // The simplest failure is run once more, for its message.
            if (since_failure > most_shrinks && dice != simplest) return;
            const std::optional<Dice> last = std::exchange(simplest, dice);
            const bool shrinking = since_failure++ > 0;  // it stays raised if the property throws
            Census ignored;
            property(dice, shrinking ? ignored : census);
            simplest = last;
            if (shrinking) return;
            since_failure = 0;
            ++census.cases;
        }));
    }
    return census;
}

void expect_floors(const Census& census, int hundreds, const std::map<std::string, double>& floors) {
    if (census.cases < 100 * hundreds) return;
    for (const auto& [mark, floor] : floors) EXPECT_GE(census.share(mark), floor) << mark;
}

}  // namespace bitloom::test
