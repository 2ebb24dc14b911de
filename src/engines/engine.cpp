#include "engines/engine.hpp"

#include "engines/native/native.hpp"
#include "engines/portable/portable.hpp"
#include "engines/wasm/wasm.hpp"

namespace bitloom::engines {

std::vector<Backend> all_backends() {
    std::vector<Backend> backends;
#ifdef BITLOOM_NATIVE
    backends = native::backends();
#endif
#ifdef __wasm__
    backends.push_back(wasm::backend());
#endif
    backends.push_back(portable::backend());
    return backends;
}

Backend backend_for(Engine engine) {
    for (const Backend& backend : all_backends()) {
        if (engine == Engine::fastest || backend.engine == engine) return backend;
    }
    refuse_native();
}

void refuse_native() {
    misuse("native code cannot be had here: it needs x86-64 or AArch64, and a system that lets programs make code",
           "leave out --engine, or use --engine portable");
}

}  // namespace bitloom::engines
