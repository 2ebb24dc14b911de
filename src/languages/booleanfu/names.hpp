// A program's names, numbered in the order in which they first appear. The constants `0` and `1` come first.

#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "languages/booleanfu/index_table.hpp"

namespace bitloom::booleanfu {

using NameId = std::uint32_t;

constexpr NameId constant_names = 2;
// A constant never names anything else, so its number is free to say "none".
constexpr NameId no_name = 0;

class Names {
public:
    explicit Names(Meter& meter) {
        intern("0", meter);
        intern("1", meter);
    }

    std::optional<NameId> find(std::string_view text, Meter& meter) const {
        const auto matches = [&](NameId name) { return texts_[name] == text; };
        return table_.find(hash(text), matches, meter);
    }

    // The text must outlive the names.
    NameId intern(std::string_view text, Meter& meter) {
        if (const auto known = find(text, meter)) return *known;
        table_.add(hash(text), size(), meter);
        append(meter, texts_, text);
        return size() - 1;
    }

    std::string_view operator[](NameId name) const { return texts_[name]; }
    NameId size() const { return static_cast<NameId>(texts_.size()); }

private:
    static std::size_t hash(std::string_view text) { return std::hash<std::string_view>()(text); }

    std::vector<std::string_view> texts_;
    IndexTable table_;
};

}  // namespace bitloom::booleanfu
