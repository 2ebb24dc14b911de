// The library inside a shared object, as a Python module would have it.

#include <bitloom/bitloom.hpp>

// Loops for long enough to be compiled, and returns the one byte that it prints.
extern "C" int weave() {
    const auto program = bitloom::Program::load("-[>-[>+>,<<-]<-]>>.", {.name = "weave.b"});
    const bitloom::Result result = program.run("", {}, bitloom::Engine::native);
    return result.output.size() == 1 ? result.output[0] : -1;
}
