// Reads any cell of a machine that has a tape. describe() gives only those round the pointer, but inspect() knows each
// by its number.

#pragma once

#include <cstdint>
#include <optional>

#include "languages/machine.hpp"

namespace bitloom::web {

class TapeReader {
public:
    // Nothing unless the machine's first panel is a tape of numbered cells. It then reads any machine of that program.
    static std::optional<TapeReader> of(const Machine& machine);

    std::int64_t pointer(const Machine& machine) const;
    static Item cell(const Machine& machine, std::int64_t index);

    // The first and the last cell; nothing on a side that has no end.
    std::optional<std::int64_t> low{};
    std::optional<std::int64_t> high{};

private:
    bool names_pointer_ = false;
};

}  // namespace bitloom::web
