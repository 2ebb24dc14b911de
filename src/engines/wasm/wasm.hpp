// The engine for a build that is itself WebAssembly. It makes each function a module, which the host compiles.

#pragma once

#include "engines/engine.hpp"

namespace bitloom::engines::wasm {

Backend backend();

}  // namespace bitloom::engines::wasm
