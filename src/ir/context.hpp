// What compiled code and the host share. A language derives its run-time state from Context, so that compiled code
// reaches all of it through one register.

#pragma once

#include <cstdint>

#include "runtime/runtime.hpp"

namespace bitloom::ir {

struct Context;

// A host function that compiled code can call. It may throw, which ends the compiled code too.
struct Helper {
    const char* name;
    std::int64_t (*function)(Context&, std::int64_t, std::int64_t);
    bool touches_cells = true;  // or the pointer register; every helper may read and write the context
};

// The pointer register and the fuel, whenever the host is running. It may change them.
struct Registers {
    std::int64_t pointer = 0;
    std::int64_t fuel = 0;
};

struct Context : Registers {
    explicit Context(Runtime& runtime) : runtime(runtime) {}

    // Compiled code works on copies of what the runtime has available. These two hand them over, one way and the other.
    void enter_code() {
        input = runtime.input.available;
        output = runtime.output.available;
    }
    void leave_code() {
        runtime.input.available = input;
        runtime.output.available = output;
    }

    std::int64_t call(const Helper& helper, std::int64_t a, std::int64_t b) {
        leave_code();
        const std::int64_t result = helper.function(*this, a, b);
        enter_code();
        return result;
    }

    Available input;
    Available output;
    Runtime& runtime;
};

// Registers hold addresses as integers.
inline std::int64_t address_of(const void* pointer) {
    return static_cast<std::int64_t>(reinterpret_cast<std::uintptr_t>(pointer));
}
template <typename T>
T* pointer_to(std::int64_t address) {
    return reinterpret_cast<T*>(static_cast<std::uintptr_t>(address));
}

}  // namespace bitloom::ir
