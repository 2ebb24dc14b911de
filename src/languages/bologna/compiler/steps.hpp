// An optimised program. The pointer register lags behind the language's pointer, and every step names its cell by the
// distance between them, so the register moves only where a loop does.

#pragma once

#include <cstdint>

#include "languages/bologna/code.hpp"
#include "languages/bologna/compiler/effect.hpp"
#include "runtime/memory.hpp"

namespace bitloom::bologna {

// An operand's number.
struct Quantity {
    enum class Kind : std::uint8_t {
        constant,
        near,      // in the cell at this Offset
        absolute,  // in the cell with this index
    };

    Kind kind = Kind::constant;
    std::int64_t value = 0;
};

struct Step {
    enum class Kind : std::uint8_t {
        assign,      // `effect`
        arithmetic,  // the command's `+ - * /` of `x` on `cell`
        print,       // `x`, `y` times
        read,        // into `cell`
        move,        // the register by `x` cells
        place,       // the register on the cell that the command's `< > :` of `x` reaches from `cell`
        scan,        // moves the register by `x` cells until `cell` is 0
        guard,       // leaves, unless the cells from `x` to `y` exist
        leave,       // to the plain machine
        open,        // skips to its `close` unless `x relation y`; a for loop's count is `x`
        close,
    };

    // How a body is repeated.
    enum class Repeat : std::uint8_t { never, while_set, counted };

    Kind kind;
    std::uint32_t command = 0;  // where the plain machine takes over, with its pointer on `cell`
    Offset cell = 0;
    Quantity x{};
    Quantity y{};
    Effect effect{};

    // For `open`.
    char relation = 0;  // 0 if the body is sure to run
    Repeat repeat = Repeat::never;
    bool counting = false;  // the plain machine has set the count already
    // For a guard.
    bool after_scan = false;         // so even `cell` may lie outside the memory
    std::uint32_t last_command = 0;  // of those that it guards
};

using Steps = MeteredVector<Step>;

}  // namespace bitloom::bologna
