// Tells the routines that linking has pasted from what a person has written among them, since only the former may be
// dropped. A library changes, so a routine is pasted under a stamp by which any later version will know it:
//
//     { Pasted: 7 bytes, hash a0d20493bac98353 }
//     : &]] ~
//
// Only the built-in routines of version 1.0 go without one, as they always have.

#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "languages/boolx/link/link.hpp"

namespace bitloom::boolx {

// Of a routine's text, without the white space round it.
struct Fingerprint {
    std::uint64_t bytes;
    std::uint64_t hash;

    static Fingerprint of(std::string_view routine);
    bool operator==(const Fingerprint&) const = default;
};

// What a file in this encoding holds once the routine is written to it.
std::string as_stored(const std::string& routine, Encoding encoding);
// The line that goes above a routine, if it needs one.
std::string stamp_for(Fingerprint routine);

// The routines below the divider, in order. Throws at anything else that stands there.
std::vector<Fingerprint> pasted_routines(const Source& source, const Library& library, Meter& meter);

}  // namespace bitloom::boolx
