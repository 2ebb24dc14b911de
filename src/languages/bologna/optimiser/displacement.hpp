// Where each block's body leaves the pointer in Bologna's memory. While loops bring it back, its number stays known,
// and then `:3` is a move like any other, and no move needs a check.

#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>

#include "languages/bologna/optimiser/profile.hpp"

namespace bitloom::bologna {

struct Displacement {
    enum class Kind : std::uint8_t { relative, absolute, lost };

    Kind kind = Kind::relative;
    std::int64_t position = 0;  // from the body's start, or from cell 0
    // While relative: how far it strays, and the one start, if any, from which all this is true.
    std::int64_t lowest = 0;
    std::int64_t highest = 0;
    std::optional<std::int64_t> start{};

    bool returns_to(std::int64_t cell) const;
};

// By block.
using Displacements = std::unordered_map<std::int32_t, Displacement, std::hash<std::int32_t>, std::equal_to<>,
                                         Metered<std::pair<const std::int32_t, Displacement>>>;

Displacements survey_displacements(const Code& code, const Region& region, const Profile& profile, Meter& meter);

}  // namespace bitloom::bologna
