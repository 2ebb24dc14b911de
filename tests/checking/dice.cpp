#include "checking/dice.hpp"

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

std::vector<std::uint32_t> Dice::rolls() const {
    constexpr std::size_t most_rolls = 1 << 14;
    if (!state_) return rolls_;
    Dice same = *this;
    std::vector<std::uint32_t> rolls(most_rolls);
    for (std::uint32_t& each : rolls) each = same.roll();
    return rolls;
}

}  // namespace bitloom::test
