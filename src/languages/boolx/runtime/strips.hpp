// Operations on *strips*: runs of words that are long enough for vectors to pay, and short enough to stay in the cache.

#pragma once

#include <cstddef>
#include <cstdint>

namespace bitloom::boolx {

// `bits` is what an operation takes besides its strips. For those that have state it is 0 or 1.
enum class StripOp : std::uint8_t {
    zeros,
    ones,
    alternation,  // the state, flipped in every round
    copy,
    conjunction,
    disjunction,
    difference,
    exclusion,
    delay,   // a shifted up by one, with the state below
    sum,     // a + b + state
    toggle,  // as Signal::Kind::toggle
    funnel,  // a shifted down by `bits`; it reads one word more than it writes
    mirror,  // the same, with all the bits in the opposite order
};

// Returns the state after the strip. Unless the operation shifts, `out` may be `a` or `b`.
using RunStrip = std::uint64_t (*)(StripOp op, std::uint64_t* out, const std::uint64_t* a, const std::uint64_t* b,
                                   std::size_t words, std::uint64_t bits);

// For a processor whose vectors have at least so many bytes.
RunStrip strip_runner(int vector_bytes);

}  // namespace bitloom::boolx
