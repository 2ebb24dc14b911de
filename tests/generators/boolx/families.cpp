#include "checking/families.hpp"

#include "generators/boolx/habits.hpp"
#include "generators/boolx/programs.hpp"

namespace bitloom::test {
namespace {

std::function<Trial(Dice&)> in_boolx(const std::function<std::string(Dice&)>& generate) {
    return [=](Dice& dice) { return Trial{generate(dice), {.language = "boolx"}, dice.bytes(60)}; };
}

}  // namespace

std::vector<Family> boolx_families() {
    return {
        {"boolx", in_boolx(random_boolx), 8, 100'000, {{"ended", 0.6}, {"; label", 0.4}}},
        {"transducers",
         in_boolx([](Dice& dice) { return random_transducer(dice, 600); }),
         3,
         100'000,
         {{"ended", 0.6},
          {"no state", 0.3},
          {"a shift", 0.02},
          {"a carry chain", 0.02},
          {"a prefix scan", 0.003},
          {"a table", 0.003},
          {"backward", 0.02},
          {"cuts", 0.003},
          {"run_bulk", 0.2}}},
        // The longest take more than one strip of the usual length.
        {"long_values",
         in_boolx([](Dice& dice) { return random_transducer(dice, dice.one_in(40) ? 34'000 : 1'200); }),
         2,
         1'000'000,
         {{"ended", 0.6}, {"run_bulk", 0.2}}},
        // Their carries are null or 1.
        {"adders",
         in_boolx([](Dice& dice) { return random_adder(dice, 700); }),
         2,
         100'000,
         {{"ended", 0.6}, {"fewer if tied", 0.5}}},
        {"chains", in_boolx(random_chains), 4, 100'000, {{"ended", 0.6}, {"; chain", 0.6}, {"highest_bit", 0.2}}},
        // With conditions open, long values shared between frames and the queue, and calls in progress, inlined or not.
        {"calls",
         in_boolx(random_calls),
         4,
         100'000,
         {{"ended", 0.6}, {"; inlined", 0.3}, {"release_stores", 0.1}, {"share", 0.1}}},
        {"habits",
         random_habits,
         4,
         100'000,
         {{"ended", 0.8}, {"; retired", 0.4}, {"word-wide", 0.25}, {"slide", 0.1}, {"; inlined", 0.05}}},
        {"hoards", random_hoard, 1, 300'000, {{"ended", 1}, {"trim_frame", 0.15}, {"adopt", 0.15}}}};
}

}  // namespace bitloom::test
