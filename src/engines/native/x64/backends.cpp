#include "engines/native/native.hpp"
#include "engines/native/x64/emitter.hpp"

// Asking the processor itself is slow under a hypervisor, and glibc has asked already. Its header is C, which only GCC
// reads as C++.
#if __has_include(<sys/platform/x86.h>) && !defined(__clang__)
#include <sys/platform/x86.h>
#endif

namespace bitloom::engines::native {
namespace {

bool host_is_modern() {
#ifdef CPU_FEATURE_ACTIVE
    return CPU_FEATURE_ACTIVE(AVX2) && CPU_FEATURE_ACTIVE(BMI1) && CPU_FEATURE_ACTIVE(BMI2);
#else
    const auto& features = asmjit::CpuInfo::host().features().x86();
    return features.hasAVX2() && features.hasBMI() && features.hasBMI2();
#endif
}

template <bool modern>
Emit emitting(const ir::Function& function) {
    return [&](asmjit::CodeHolder& code) { x64::Emitter(code, function, modern).emit_function(); };
}

template <bool modern>
Backend backend() {
    constexpr ir::Target target{.registers = x64::Emitter::temporaries.size(),
                                .narrowest_promoted = 1,
                                .branch_cost = 8,
                                .short_offset = INT8_MAX,
                                .vector_bytes = modern ? 32 : 16,
                                .unrolling = 4};
    return {modern ? "x86-64 with AVX2 and BMI" : "x86-64", Engine::native, target,
            [](const ir::Function& function) {
                return assemble(function, emitting<modern>(function), modern ? sweep_with_avx2 : sweep);
            },
            [](const ir::Function& function) { return listing(emitting<modern>(function)); }};
}

}  // namespace

std::vector<Backend> backends() {
    if (host_is_modern()) return {backend<true>(), backend<false>()};
    return {backend<false>()};
}

}  // namespace bitloom::engines::native
