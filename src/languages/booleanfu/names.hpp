// A program's names, numbered in the order in which they first appear. The constants `0` and `1` come first.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "languages/booleanfu/index_table.hpp"

namespace bitloom::booleanfu {

using NameId = std::uint32_t;

constexpr NameId constant_names = 2;
// A constant never names anything else, so its number is free to say "none".
constexpr NameId no_name = 0;

// The texts must outlive the names.
class Names {
public:
    // One use of a name.
    struct Mention {
        std::string_view text;
        std::size_t hash = 0;
        NameId name = no_name;
    };

    explicit Names(Meter& meter);

    std::optional<NameId> find(std::string_view text, Meter& meter) const;
    // Fills in each mention from its text, and numbers the new names.
    void intern(std::span<Mention> mentions, Meter& meter);

    std::string_view operator[](NameId name) const { return texts_[name]; }
    NameId size() const { return static_cast<NameId>(texts_.size()); }

private:
    std::optional<NameId> find(const Mention& mention, Meter& meter) const;
    NameId add(const Mention& mention, Meter& meter);

    std::vector<std::string_view> texts_;
    IndexTable table_;
};

}  // namespace bitloom::booleanfu
