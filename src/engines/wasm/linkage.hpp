// What a generated module and the program that made it agree on. They share one memory, and the module has one import.

#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "ir/context.hpp"

namespace bitloom::engines::wasm {

constexpr std::uint32_t register_count = 64;

// What the code keeps in memory.
//
// Browsers first compile a function hastily, and properly once it proves hot, but only later calls get the better code.
// So each refuelling asks the code to *pause*: at a loop's header it saves its registers and returns, to be called
// anew.
struct Activation {
    std::uint32_t should_pause = 0;
    std::uint32_t route = 0;  // back to where it has paused, or 0 if it has ended
    std::int64_t sweep_source = 0;
    std::int64_t sweep_length = 0;
    std::array<std::int64_t, register_count> saved{};
};

// The module's export. Route 0 leads to the function's start.
using EntryPoint = std::int64_t (*)(ir::Context* context, std::uint32_t route);

// Its import. A service is the index of one of the function's helpers, or one of those below.
using Import = std::int64_t (*)(Activation* activation, std::int32_t service, std::int64_t a, std::int64_t b);
constexpr std::int32_t refuel_service = -1;
constexpr std::int32_t sweep_service = -2;  // takes the cells' address and the SweepShape

// Where a function's own memory is.
struct Addresses {
    std::int64_t activation;
    std::int64_t frame;
    std::vector<std::int64_t> data;
};

}  // namespace bitloom::engines::wasm
