// The optimiser's picture of the cells in a straight stretch of code: changes that it has not yet emitted, and values
// that it knows. A change that a later one overwrites, or that stores what is there already, is never emitted.

#pragma once

#include <optional>
#include <vector>

#include "languages/bologna/compiler/effect.hpp"

namespace bitloom::bologna {

class Ledger {
public:
    // The ledger at the start of a program.
    static Ledger all_zero();

    // In terms of what memory holds.
    Polynomial value(Offset cell) const;
    std::optional<std::uint32_t> known(Offset cell) const;

    // Returns false, and changes nothing, if the result would be too long. After take_changes() it never is.
    bool apply(const Algebra& algebra, const Effect& effect);

    Effect changes() const;
    // The same; from here on memory is taken to hold them.
    Effect take_changes();

    // For a ledger without changes: memory is written behind its back.
    void learn(Offset cell, std::optional<std::uint32_t> value);

private:
    struct Entry {
        Offset cell;
        Polynomial value;
        std::optional<std::uint32_t> stored;  // what memory holds

        bool changed() const { return stored ? value.value() != stored : !value.is_cell(cell); }
    };

    const Entry* find(Offset cell) const;
    Entry& entry(Offset cell);
    std::size_t count_changes() const;

    std::vector<Entry> entries_;
    bool others_are_zero_ = false;
};

}  // namespace bitloom::bologna
