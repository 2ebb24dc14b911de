#include "engines/engine.hpp"

#include "engines/portable/portable.hpp"
#include "engines/x64/x64.hpp"
#include "ir/print.hpp"

namespace bitloom::engines {

std::unique_ptr<Executable> compile(const ir::Function& function, Engine engine) {
#ifdef BITLOOM_NATIVE
    if (engine != Engine::portable) {
        if (auto native = x64::compile(function, x64::host_features())) return native;
    }
#endif
    if (engine == Engine::native) {
        misuse("native code cannot be had here: it needs x86-64, and a system that lets programs make code",
               "leave out --engine, or use --engine portable");
    }
    return portable::compile(function);
}

void dump(const ir::Function& function, Dump what, Output& output) {
    if (what == Dump::ir) return ir::print(function, output);
#ifdef BITLOOM_NATIVE
    output.write(x64::assembly(function, x64::host_features()));
#else
    misuse("this build has no native engine, so there is no assembly", "--dump ir shows the compiled program");
#endif
}

}  // namespace bitloom::engines
