// The picture of a tape: its cells, and the same cells read as strings.

#pragma once

#include <cstdint>
#include <functional>

#include "languages/machine.hpp"

namespace bitloom::boolshit {

struct Scene {
    std::function<bool(std::uint64_t)> cell;
    std::uint64_t size = 0;     // the cells worth showing
    std::uint64_t focus = 0;    // the current one
    std::uint64_t settled = 0;  // this many are shaded

    bool operator[](std::uint64_t index) const { return cell(index); }
};

// Two panels: the tape, in which the first cell of string n has the note "#n", and the strings, each labelled with the
// input that asks for it.
StateView view(const Scene& scene, std::size_t most);

}  // namespace bitloom::boolshit
