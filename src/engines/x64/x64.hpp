// The native engine: IR to x86-64 machine code, through AsmJit's assembler.

#pragma once

#include <string>

#include "engines/engine.hpp"

namespace bitloom::engines::x64 {

// What the code may use beyond the instructions that every x86-64 processor has.
struct Features {
    bool avx2 = false;
    bool bmi = false;  // both sets
};

Features host_features();

// Null if the system refuses executable memory.
std::unique_ptr<Executable> compile(const ir::Function& function, Features features);
std::string assembly(const ir::Function& function, Features features);

}  // namespace bitloom::engines::x64
