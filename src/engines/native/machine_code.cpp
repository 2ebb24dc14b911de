#include "engines/native/machine_code.hpp"

#include <cstdlib>
#include <new>
#include <stdexcept>
#include <string>

// Debian's archive of AsmJit cannot go into a shared object, for the one member that writes to `stderr`. Defining that
// member's functions here keeps the linker from taking it.
#ifdef ASMJIT_STATIC
[[gnu::weak]] const char* asmjit::DebugUtils::errorAsString(Error /*err*/) noexcept { return "refused"; }
[[gnu::weak]] void asmjit::DebugUtils::debugOutput(const char* /*str*/) noexcept {}
[[gnu::weak]] void asmjit::DebugUtils::assertionFailed(const char* /*file*/, int /*line*/,
                                                       const char* /*msg*/) noexcept {
    std::abort();
}
#endif

namespace bitloom::engines::native {
namespace {

using asmjit::VirtMem::MemoryFlags;

struct ThrowOnError final : asmjit::ErrorHandler {
    void handleError(asmjit::Error error, const char* message, asmjit::BaseEmitter* /*origin*/) override {
        if (error == asmjit::kErrorOutOfMemory) throw std::bad_alloc();
        throw std::logic_error("AsmJit's error " + std::to_string(error) + ": " + message);
    }
};

class Assembled {
public:
    explicit Assembled(const Emit& emit, asmjit::Logger* logger = nullptr) {
        if (code.init(asmjit::Environment::host()) != asmjit::kErrorOk) throw std::bad_alloc();
        code.setErrorHandler(&errors_);
        code.setLogger(logger);
        emit(code);
    }

private:
    ThrowOnError errors_;

public:
    asmjit::CodeHolder code;
};

Imports::Result call_and_catch(Imports& imports, std::int64_t helper, std::int64_t a, std::int64_t b) noexcept {
    try {
        return {imports.context->call(*imports.helpers[helper], a, b), 0};
    } catch (...) {
        *imports.failure = std::current_exception();
        return {0, 1};
    }
}

// The code's pages are first writable and then executable, never both.
class MachineCode final : public Executable {
public:
    MachineCode(const ir::Function& function, const asmjit::CodeBuffer& buffer, SweepKernel sweep)
        : helpers_(function.helpers), sweep_(sweep), size_(buffer.size()), lease_(function.meter(), size_ + 4096) {
        helpers_.push_back(function.refuel);
        if (asmjit::VirtMem::alloc(&memory_, size_, MemoryFlags::kAccessRW) != asmjit::kErrorOk) throw std::bad_alloc();
        std::memcpy(memory_, buffer.data(), size_);
    }
    MachineCode(const MachineCode&) = delete;
    MachineCode& operator=(const MachineCode&) = delete;
    ~MachineCode() override { static_cast<void>(asmjit::VirtMem::release(memory_, size_)); }

    // An ARM processor does not fetch what has just been written until its caches are told.
    bool make_executable() {
        asmjit::VirtMem::flushInstructionCache(memory_, size_);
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
        Imports imports{call_and_catch, sweep_, &context, helpers_.data(), &failure};
        const std::int64_t result = reinterpret_cast<EntryPoint>(memory_)(&context, &imports);
        if (failure) std::rethrow_exception(failure);
        return result;
    }

    std::vector<const ir::Helper*> helpers_;
    SweepKernel sweep_;
    std::size_t size_;
    Lease lease_;
    void* memory_ = nullptr;
};

}  // namespace

std::unique_ptr<Executable> assemble(const ir::Function& function, const Emit& emit, SweepKernel sweep) {
    const Assembled assembled(emit);
    auto code = std::make_unique<MachineCode>(function, assembled.code.textSection()->buffer(), sweep);
    return code->make_executable() ? std::move(code) : nullptr;
}

std::string listing(const Emit& emit) {
    asmjit::StringLogger logger;
    logger.setIndentation(asmjit::FormatIndentationGroup::kCode, 4);
    const Assembled assembled(emit, &logger);
    return {logger.data(), logger.dataSize()};
}

}  // namespace bitloom::engines::native
