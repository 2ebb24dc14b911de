// Decides what to compile, and passes control between the plain machine and compiled code.
//
// A short program is compiled whole. A long one starts on the plain machine, and a loop is compiled when it has proved
// hot, without the parts that have never run. Compiled code may hand back at any time. If it keeps doing so in one
// place, it is compiled again with what the plain machine has seen there.

#pragma once

#include "engines/engine.hpp"
#include "languages/bologna/code.hpp"

namespace bitloom::bologna {

// Tests lower these, so that small programs take every road.
struct Thresholds {
    std::uint32_t short_program = 40'000;  // commands
    std::uint32_t hot = 40;                // rounds of a loop, or uses of an exit
    std::int64_t compile_cost = 20;        // of one command, in commands run by the plain machine
};

void run_compiled(const Code& code, Runtime& runtime, Engine engine, Thresholds thresholds = {});
void dump_compiled(const Code& code, Runtime& runtime, Dump what);

}  // namespace bitloom::bologna
