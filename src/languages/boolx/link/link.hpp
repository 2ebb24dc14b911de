// Linking counts the moves of every named jump, and pastes in the routines for names that the program lacks:
//
//     :{top} ^## $@{add} $'{top}     becomes     :{top} ^## $/@{add} $'{top}
//
//                                                { Library routines follow. … }
//
//                                                ?"~ :{add} …
//
// The routines below that line are pasted afresh, so a program can be edited and linked again.

#pragma once

#include <map>
#include <string>
#include <vector>

#include "runtime/meter.hpp"
#include "source/diagnostics.hpp"

namespace bitloom::boolx {

// The texts of routines, by name. A routine is entered at its first label.
using Library = std::map<std::string, std::string, std::less<>>;

Library built_in_library();

// The changes that link a program, in source order. Warns of each that is more than tidying. Throws if a name is
// unknown or is that of two labels, or if anything but pasted routines stands below the line.
std::vector<Edit> link(const Source& source, const Library& library, Warnings& warnings, Meter& meter);

}  // namespace bitloom::boolx
