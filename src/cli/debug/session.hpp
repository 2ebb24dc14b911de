// The debugger's dialogue. It goes to standard error, so that standard output holds the program's bytes alone.

#pragma once

#include "cli/command.hpp"
#include "languages/load.hpp"

namespace bitloom::cli {

enum class Manner {
    gdb,             // an empty line repeats the last motion
    official_boolx,  // an empty line takes one step, and leaves once there is none to take
};

// Returns the status of the fault or limit that the program stands at when the user leaves, if it does.
Status debug_session(const Loaded& loaded, const Arguments& arguments, Limits limits, Manner manner);

}  // namespace bitloom::cli
