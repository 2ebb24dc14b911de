// A running program that can be compiled, with the two questions that let tests hold it to its plain machine.

#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "engines/tiering.hpp"
#include "languages/machine.hpp"

namespace bitloom {

// A part of a program's state, such as {"cell", 3}.
struct Difference {
    std::string_view part;
    std::int64_t index = 0;
    int depth = 0;  // how many kinds of part agreed before this one was looked at
};

class Guest : public engines::Guest {
public:
    // The first part of the whole state that differs from that of the language's plain machine. It is asked after each
    // of that machine's steps, so it should look at the cheapest parts first.
    virtual std::optional<Difference> difference_from(const Machine& plain) const = 0;
    // Whether compiled code may now touch these bytes: those of the context, and of the data that it leads to.
    virtual bool owns(std::int64_t address, std::int64_t bytes) const = 0;
};

// For Guest::owns.
inline bool lies_in(const void* block, std::size_t size, std::int64_t address, std::int64_t bytes) {
    const std::int64_t start = ir::address_of(block);
    return address >= start && address - start <= static_cast<std::int64_t>(size) - bytes;
}
bool lies_in_any(std::int64_t address, std::int64_t bytes, const auto&... fields) {
    return (lies_in(&fields, sizeof fields, address, bytes) || ...);
}

}  // namespace bitloom
