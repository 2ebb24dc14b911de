#include "engines/x64/x64.hpp"

#include <exception>
#include <new>
#include <stdexcept>

#include "engines/x64/emitter.hpp"

// Asking the processor itself is slow under a hypervisor, and glibc has asked already. Its header is C, which only GCC
// reads as C++.
#if __has_include(<sys/platform/x86.h>) && !defined(__clang__)
#include <sys/platform/x86.h>
#endif

namespace bitloom::engines::x64 {
namespace {

using asmjit::VirtMem::MemoryFlags;

struct ThrowOnError final : asmjit::ErrorHandler {
    void handleError(asmjit::Error error, const char* message, asmjit::BaseEmitter* /*origin*/) override {
        if (error == asmjit::kErrorOutOfMemory) throw std::bad_alloc();
        throw std::logic_error(message);
    }
};

class Assembled {
public:
    Assembled(const ir::Function& function, Features features, asmjit::Logger* logger = nullptr) {
        if (code.init(asmjit::Environment::host()) != asmjit::kErrorOk) throw std::bad_alloc();
        code.setErrorHandler(&errors_);
        code.setLogger(logger);
        Emitter(code, function, features).emit_function();
    }

private:
    ThrowOnError errors_;

public:
    asmjit::CodeHolder code;
};

// The code's pages are first writable and then executable, never both.
class MachineCode final : public Executable {
public:
    MachineCode(const asmjit::CodeBuffer& buffer, Meter& meter) : size_(buffer.size()), lease_(meter, size_ + 4096) {
        if (asmjit::VirtMem::alloc(&memory_, size_, MemoryFlags::kAccessRW) != asmjit::kErrorOk) throw std::bad_alloc();
        std::memcpy(memory_, buffer.data(), size_);
    }
    MachineCode(const MachineCode&) = delete;
    MachineCode& operator=(const MachineCode&) = delete;
    ~MachineCode() override { asmjit::VirtMem::release(memory_, size_); }

    bool make_executable() {
        return asmjit::VirtMem::protect(memory_, size_, MemoryFlags::kAccessRX) == asmjit::kErrorOk;
    }

private:
    // Clang's check on indirect calls looks for a signature before the function, which generated code lacks.
#ifdef __clang__
    __attribute__((no_sanitize("function")))
#endif
    std::int64_t
    execute(ir::Context& context) override {
        std::exception_ptr failure;
        const std::int64_t result = reinterpret_cast<EntryPoint>(memory_)(&context, &failure);
        if (failure) std::rethrow_exception(failure);
        return result;
    }

    std::size_t size_;
    Lease lease_;
    void* memory_ = nullptr;
};

}  // namespace

Features host_features() {
#ifdef CPU_FEATURE_ACTIVE
    return {CPU_FEATURE_ACTIVE(AVX2), CPU_FEATURE_ACTIVE(BMI1) && CPU_FEATURE_ACTIVE(BMI2)};
#else
    const auto& features = asmjit::CpuInfo::host().features().x86();
    return {features.hasAVX2(), features.hasBMI() && features.hasBMI2()};
#endif
}

std::unique_ptr<Executable> compile(const ir::Function& function, Features features) {
    constexpr std::uint64_t assembler_bytes_per_instruction = 48;
    const Lease assembler(function.meter(), function.instructions.size() * assembler_bytes_per_instruction);
    const Assembled assembled(function, features);
    auto code = std::make_unique<MachineCode>(assembled.code.textSection()->buffer(), function.meter());
    return code->make_executable() ? std::move(code) : nullptr;
}

std::string assembly(const ir::Function& function, Features features) {
    asmjit::StringLogger logger;
    logger.setIndentation(asmjit::FormatIndentationGroup::kCode, 4);
    const Assembled assembled(function, features, &logger);
    return {logger.data(), logger.dataSize()};
}

}  // namespace bitloom::engines::x64
