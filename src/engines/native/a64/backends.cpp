#include "engines/native/a64/emitter.hpp"
#include "engines/native/native.hpp"

namespace bitloom::engines::native {
namespace {

Emit emitting(const ir::Function& function) {
    return [&](asmjit::CodeHolder& code) { a64::Emitter(code, function).emit_function(); };
}

}  // namespace

std::vector<Backend> backends() {
    constexpr ir::Target target{.registers = a64::Emitter::temporaries.size(),
                                .narrowest_promoted = 1,
                                .branch_cost = 8,
                                .short_offset = 255,
                                .vector_bytes = a64::Emitter::vector_bytes,
                                .unrolling = 4};
    return {{"AArch64", Engine::native, target,
             [](const ir::Function& function) { return assemble(function, emitting(function), sweep); },
             [](const ir::Function& function) { return listing(emitting(function)); }}};
}

}  // namespace bitloom::engines::native
