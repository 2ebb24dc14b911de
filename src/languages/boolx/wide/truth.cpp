#include "languages/boolx/wide/truth.hpp"

namespace bitloom::boolx {
namespace {

// The first six variables vary within a word.
constexpr std::array<std::uint64_t, 6> patterns{0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                                0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};

}  // namespace

Rows Rows::where(std::size_t variables, std::size_t variable) {
    Rows rows(variables);
    for (std::size_t i = 0; i < rows.size_; ++i) {
        rows.words_[i] = variable < 6 ? patterns[variable] : -std::uint64_t{i >> (variable - 6) & 1U};
    }
    return rows;
}

bool Rows::overlaps(const Rows& other) const {
    for (std::size_t i = 0; i < size_; ++i) {
        if ((words_[i] & other.words_[i]) != 0) return true;
    }
    return false;
}

Rows Rows::either_way(std::size_t variable) const {
    Rows rows = *this;
    for (std::size_t i = 0; i < size_; ++i) {
        if (variable < 6) {
            const unsigned distance = 1U << variable;
            rows.words_[i] |= (words_[i] & patterns[variable]) >> distance | (words_[i] & ~patterns[variable])
                                                                                 << distance;
        } else {
            rows.words_[i] |= words_[i ^ std::size_t{1} << (variable - 6)];
        }
    }
    return rows;
}

}  // namespace bitloom::boolx
