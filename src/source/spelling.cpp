#include "source/spelling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "source/text.hpp"

namespace bitloom {
namespace {

// How many characters must be added, dropped, changed or swapped with a neighbour: 1 from `rnu` to `run`.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    // Three rows of the table in which entry (i, j) is the distance from a's first i characters to b's first j.
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> above = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        const std::vector<std::size_t> two_above = std::exchange(above, row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            if (swapped) row[j] = std::min(row[j], two_above[j - 2] + 1);
        }
    }
    return row.back();
}

std::string_view without_dashes(std::string_view word) {
    return word.substr(std::min(word.find_first_not_of('-'), word.size()));
}

}  // namespace

std::string suggestion(std::string_view word, const std::vector<std::string_view>& known) {
    const std::string typed = lower_case(without_dashes(word));
    std::size_t least = (typed.size() + 1) / 3 + 1;
    std::string_view nearest;
    for (const std::string_view candidate : known) {
        const std::string_view name = without_dashes(candidate);
        const bool cut_short = typed.size() >= 3 && name.starts_with(typed);
        const std::size_t distance = cut_short ? 1 : edit_distance(typed, name);
        if (distance >= least) continue;
        least = distance;
        nearest = candidate;
    }
    return nearest.empty() ? "" : fmt::format("did you mean `{}`?", nearest);
}

}  // namespace bitloom
