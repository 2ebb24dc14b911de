// Has the host compile a module, and runs it. The module's function joins this program's table of functions, so calls
// in both directions stay inside WebAssembly: exceptions pass through them, and a run can be suspended beneath them.

#include <cstddef>
#include <utility>

#include "engines/sweep.hpp"
#include "engines/wasm/emitter.hpp"
#include "engines/wasm/wasm.hpp"

#ifdef __wasm__
#define BITLOOM_FROM_HOST(name) __attribute__((import_module("engine"), import_name(#name))) host_##name
#else
#define BITLOOM_FROM_HOST(name) host_##name
#endif

namespace bitloom::engines::wasm {

extern "C" {
// Gives null if the host will not compile the module.
EntryPoint BITLOOM_FROM_HOST(install)(const std::uint8_t* module, std::size_t size, Import serve);
void BITLOOM_FROM_HOST(release)(EntryPoint entry);
}

namespace {

class Instance final : public Executable, private Activation {
public:
    explicit Instance(const ir::Function& function)
        : helpers_(function.helpers),
          refuel_(function.refuel),
          data_(function.data),
          frame_(function.frame_bytes),
          lease_(function.meter()) {
        Addresses addresses{ir::address_of(static_cast<Activation*>(this)), ir::address_of(frame_.data()), {}};
        for (const auto& item : data_) addresses.data.push_back(ir::address_of(item.data()));
        const Bytes module = Emitter(function, std::move(addresses)).emit_module();
        // The host keeps the module, and machine code of two kinds. How much that takes is a guess.
        lease_.resize(4 * module.size() + 8192);
        entry_ = host_install(module.data(), module.size(), serve);
    }
    Instance(const Instance&) = delete;
    Instance& operator=(const Instance&) = delete;
    ~Instance() override {
        if (is_installed()) host_release(entry_);
    }

    bool is_installed() const { return entry_ != nullptr; }

private:
    std::int64_t execute(ir::Context& context) override {
        context_ = &context;
        while (true) {
            should_pause = 0;
            const std::int64_t result = entry_(&context, std::exchange(route, 0));
            if (route == 0) return result;
        }
    }

    static std::int64_t serve(Activation* activation, std::int32_t service, std::int64_t a, std::int64_t b) {
        auto& self = static_cast<Instance&>(*activation);
        if (service == sweep_service) {
            const auto shape = load<SweepShape>(reinterpret_cast<const std::uint8_t*>(&b));
            sweep(ir::pointer_to<std::uint8_t>(a), self.sweep_source, self.sweep_length, shape);
            return 0;
        }
        if (service == refuel_service) self.should_pause = 1;
        return self.context_->call(service == refuel_service ? *self.refuel_ : *self.helpers_[service], a, b);
    }

    std::vector<const ir::Helper*> helpers_;
    const ir::Helper* refuel_;
    std::vector<std::vector<std::uint64_t>> data_;
    std::vector<std::uint8_t> frame_;
    Lease lease_;
    EntryPoint entry_ = nullptr;
    ir::Context* context_ = nullptr;
};

std::unique_ptr<Executable> instantiate(const ir::Function& function) {
    auto instance = std::make_unique<Instance>(function);
    return instance->is_installed() ? std::move(instance) : nullptr;
}

}  // namespace

Backend backend() {
    // The host's optimiser takes far longer than an assembler would, so units are kept few and small.
    constexpr ir::Target target{.registers = register_count,
                                .narrowest_promoted = 1,
                                .branch_cost = 8,
                                .short_offset = ir::near_bytes / 2,
                                .vector_bytes = Emitter::vector_bytes,
                                .unrolling = 2};
    return {
        .name = "WebAssembly", .engine = Engine::native, .target = target, .compile = instantiate, .price_factor = 8};
}

}  // namespace bitloom::engines::wasm
