#include "checking/families.hpp"

#include "generators/bologna/habits.hpp"
#include "generators/bologna/programs.hpp"
#include "generators/bologna/shapes.hpp"
#include "generators/bologna/wanderers.hpp"

namespace bitloom::test {

std::vector<Family> bologna_families() {
    constexpr std::uint64_t steps = 100'000;
    constexpr std::uint64_t many_steps = 500'000;
    const Settings bulk{{"rounds_per_pass", 0}, {"strides_per_vector", 0}, {"short_block", 200}, {"bulk", 1},
                        {"travellers", 1},      {"price.unit", 100}};
    const Settings leaps{{"rounds_for_leap", 0}, {"short_block", 200}, {"price.unit", 300}};
    const Settings trails{{"rounds_per_pass", 0}, {"follow_cost", 0},   {"trim_cost", 0},
                          {"fuel_tank", 3000},    {"short_block", 200}, {"price.unit", 100}};
    std::vector<Family> families{
        {"brainfuck", random_brainfuck, 10, steps, {{"; the loop", 0.2}}},
        {"bologna", random_bologna, 10, steps, {{"; the loop", 0.2}}},
        {"counting", random_counting, 3, many_steps, {{"closed form", 0.15}, {"leap", 0.2}}, leaps},
        {"queries",
         random_counting_queries,
         3,
         many_steps,
         {{"closed form", 0.15}, {"leap", 0.05}},
         {{"short_block", 200}, {"price.unit", 10}}},
        {"ladders", random_ladder, 3, many_steps, {{"ladder", 0.4}, {"data0", 0.1}}, {{"short_block", 200}}},
        {"sweeps", random_sweep, 4, many_steps, {{"in bulk", 0.3}, {"    sweep ", 0.15}}, bulk},
        {"travellers", random_travelling_counter, 3, many_steps, {{"with a traveller", 0.4}}, bulk},
        {"tape_counters", random_tape_counter, 3, many_steps, {{"tape counter", 0.15}}},
        {"trips", random_trips, 3, many_steps, {{"jump along a trail", 0.3}}, trails},
        {"sweeps_with_branches", random_sweep_with_branches, 2, many_steps, {{"flat round", 0.1}, {"select", 0.1}}},
        {"nests",
         random_nests,
         10,
         steps,
         {{"; retired", 0.2}, {"ladder, ", 0.1}},
         {{"short_block", 40}, {"price.again", 1}}},
        {"edges", random_edges, 10, steps, {{"; retired", 0.2}}, {{"tape_ahead", 2}, {"price.again", 0}}},
        {"operands", random_operands, 10, steps, {{"; retired", 0.1}}},
        {"fields", random_fields, 3, steps, {{"jump along a trail", 0.1}, {"in bulk", 0.02}}, trails},
        {"for_loops", random_for_loops, 5, steps, {{"closed form", 0.1}, {"select", 0.05}}, {{"short_block", 200}}},
        {"arrays", random_arrays, 4, steps, {{"jump along a trail", 0.1}, {"; all outdated", 0.02}}, trails}};
    for (Family& family : families) family.floors["ended"] = 0.5;
    return families;
}

}  // namespace bitloom::test
