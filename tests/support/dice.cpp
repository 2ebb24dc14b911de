#include "support/dice.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace bitloom::test {

// SplitMix64, since the standard's distributions differ from one library to the next.
std::uint32_t Dice::roll() {
    if (!state_) return next_ < rolls_.size() ? rolls_[next_++] : 0;
    std::uint64_t mixed = *state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30U) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27U) * 0x94D049BB133111EB;
    return static_cast<std::uint32_t>(mixed ^ mixed >> 31U);
}

int Dice::between(int low, int high) {
    return low + static_cast<int>(roll() % static_cast<std::uint32_t>(high - low + 1));
}

std::string Dice::bytes(int most) {
    std::string text(between(0, most), '\0');
    for (char& c : text) c = static_cast<char>(one_in(4) ? between(0, 3) : between(0, 255));
    return text;
}

rc::Seq<Dice> Dice::shrinks() const {
    constexpr std::size_t most_rolls = 1 << 14;
    if (state_) {
        Dice same = *this;
        std::vector<std::uint32_t> rolls(most_rolls);
        for (std::uint32_t& each : rolls) each = same.roll();
        return rc::seq::just(Dice(rolls));
    }
    // Stretches of rolls, the longest and the latest first.
    std::vector<std::pair<std::size_t, std::size_t>> stretches;
    for (std::size_t length = rolls_.size(); length > 0; length /= 2) {
        for (std::size_t end = rolls_.size(); end >= length && stretches.size() < 512; end -= length)
            stretches.emplace_back(end - length, length);
    }
    return rc::seq::mapcat(rc::seq::fromContainer(stretches), [rolls = rolls_](
                                                                  std::pair<std::size_t, std::size_t> stretch) {
        const auto first = static_cast<std::ptrdiff_t>(stretch.first);
        std::vector<std::uint32_t> without = rolls;
        without.erase(without.begin() + first, without.begin() + first + static_cast<std::ptrdiff_t>(stretch.second));
        std::vector<std::uint32_t> lowest = rolls;
        std::fill_n(lowest.begin() + first, stretch.second, 0);
        return lowest == rolls ? rc::seq::just(Dice(without)) : rc::seq::just(Dice(without), Dice(lowest));
    });
}

Dice fresh_dice(std::uint64_t salt) {
    const auto seeds = rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()));
    const auto dice =
        rc::gen::map(seeds, [salt](std::uint64_t seed) { return Dice(seed ^ salt * 0xD1342543DE82EF95); });
    return *rc::gen::shrink(dice, [](const Dice& each) { return each.shrinks(); });
}

double Census::share(const std::string& kind) const {
    if (!counts_.contains(kind)) return 0;
    const double seen = static_cast<double>(counts_.at(kind)) / cases;
    return seen + 2 * std::sqrt(std::max(seen * (1 - seen), 0.0) / cases);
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

}  // namespace bitloom::test
