#include "ir/allocate.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace bitloom::ir {
namespace {

constexpr std::uint32_t nowhere = UINT32_MAX;

// The instructions over which a temporary may hold a value.
struct Lifetime {
    std::uint32_t first = nowhere;
    std::uint32_t last = 0;
};

struct Lifetimes {
    MeteredVector<Lifetime> of;
    MeteredVector<Register> by_start;
};

// A temporary that is alive at the head of a loop stays so to the loop's last jump back.
void extend_over_loops(Lifetimes& lifetimes, MeteredVector<std::pair<std::uint32_t, std::uint32_t>>& loops) {
    std::sort(loops.begin(), loops.end());
    auto next = loops.begin();
    for (const Register temporary : lifetimes.by_start) {
        Lifetime& lifetime = lifetimes.of[temporary];
        while (next != loops.end() && next->first < lifetime.first) ++next;
        for (auto loop = next; loop != loops.end() && loop->first <= lifetime.last; ++loop) {
            lifetime.last = std::max(lifetime.last, loop->second);
        }
    }
}

Lifetimes find_lifetimes(const Function& function) {
    Meter& meter = function.meter();
    Lifetimes lifetimes{MeteredVector<Lifetime>(function.registers, meter), MeteredVector<Register>(meter)};
    MeteredVector<std::uint32_t> placed(function.labels, nowhere, meter);
    MeteredVector<std::pair<std::uint32_t, std::uint32_t>> loops(meter);
    for (std::uint32_t at = 0; at < function.instructions.size(); ++at) {
        meter.spend(8);
        const Instruction& instruction = function.instructions[at];
        if (instruction.op == Op::label) placed[instruction.index] = at;
        if ((instruction.op == Op::jump || instruction.op == Op::branch) && placed[instruction.index] != nowhere) {
            loops.emplace_back(placed[instruction.index], at);
        }
        for (const Operand* operand : {&instruction.a, &instruction.b, &instruction.target}) {
            if (!operand->mentions_temporary()) continue;
            Lifetime& lifetime = lifetimes.of[operand->base];
            if (lifetime.first == nowhere) lifetimes.by_start.push_back(operand->base);
            lifetime = {std::min(lifetime.first, at), at};
        }
    }
    extend_over_loops(lifetimes, loops);
    return lifetimes;
}

// When all registers are taken, the temporary that lives longest goes to memory, for the whole of its life.
void assign_registers(const Function& function, const Lifetimes& lifetimes, std::uint32_t count, Allocation& result) {
    std::vector<Register> tenants(count, pointer_register);  // whose lifetime ends at 0, so every register is free
    const auto ends = [&](Register tenant) { return lifetimes.of[tenant].last; };
    for (const Register temporary : lifetimes.by_start) {
        function.meter().spend(16);
        const Lifetime lifetime = lifetimes.of[temporary];
        const auto is_free = [&](Register tenant) { return ends(tenant) <= lifetime.first; };
        // Two-address machines save a move if the result takes the place of the first operand.
        const Operand& operand = function.instructions[lifetime.first].a;
        auto home = std::find(tenants.begin(), tenants.end(), operand.mentions_temporary() ? operand.base : nowhere);
        if (home == tenants.end() || !is_free(*home)) home = std::find_if(tenants.begin(), tenants.end(), is_free);
        if (home == tenants.end()) {
            home = std::max_element(tenants.begin(), tenants.end(),
                                    [&](Register a, Register b) { return ends(a) < ends(b); });
            if (home == tenants.end() || ends(*home) <= lifetime.last) continue;
            result.homes[*home] = nowhere;
        }
        *home = temporary;
        result.homes[temporary] = static_cast<std::uint32_t>(home - tenants.begin());
    }
}

void assign_slots(const Lifetimes& lifetimes, std::uint32_t first_home, Allocation& result) {
    std::vector<std::uint32_t> free_from;
    for (const Register temporary : lifetimes.by_start) {
        if (result.homes[temporary] != nowhere) continue;
        const Lifetime lifetime = lifetimes.of[temporary];
        std::uint32_t slot = 0;
        while (slot < free_from.size() && free_from[slot] > lifetime.first) ++slot;
        if (slot == free_from.size()) free_from.emplace_back();
        free_from[slot] = lifetime.last;
        result.homes[temporary] = first_home + slot;
    }
    result.slots = static_cast<std::uint32_t>(free_from.size());
}

}  // namespace

Allocation allocate(const Function& function, std::uint32_t machine_registers) {
    const Lifetimes lifetimes = find_lifetimes(function);
    Allocation result{MeteredVector<std::uint32_t>(function.registers, nowhere, function.meter())};
    assign_registers(function, lifetimes, machine_registers, result);
    assign_slots(lifetimes, machine_registers, result);
    return result;
}

}  // namespace bitloom::ir
