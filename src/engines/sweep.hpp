// The IR's sweeps, for every engine. They are long enough to be worth a call, and the C++ compiler knows each
// processor's vectors.

#pragma once

#include <cstdint>
#include <cstring>

#include "ir/ir.hpp"

namespace bitloom::engines {

template <typename T>
T load(const std::uint8_t* address) {
    T value;
    std::memcpy(&value, address, sizeof value);
    return value;
}

template <typename T>
void store(std::uint8_t* address, std::uint64_t value) {
    const auto narrow = static_cast<T>(value);
    std::memcpy(address, &narrow, sizeof narrow);
}

// What a sweep instruction has in every run.
struct SweepShape {
    std::int32_t stride;
    ir::Op op;
    std::uint8_t cell_bytes;
    bool from_memory;
    bool unused = false;
};

inline SweepShape shape_of(const ir::Instruction& sweep) {
    return {static_cast<std::int32_t>(sweep.d.value), sweep.op, sweep.target.bytes, sweep.a.is_memory()};
}

// `source` is an address or a value.
using SweepKernel = void (*)(std::uint8_t* cells, std::int64_t source, std::int64_t length, SweepShape shape);

void sweep(std::uint8_t* cells, std::int64_t source, std::int64_t length, SweepShape shape);
#ifdef __x86_64__
void sweep_with_avx2(std::uint8_t* cells, std::int64_t source, std::int64_t length, SweepShape shape);
#endif

}  // namespace bitloom::engines
