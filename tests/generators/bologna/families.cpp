#include "checking/families.hpp"

#include "generators/bologna/programs.hpp"
#include "generators/bologna/shapes.hpp"

namespace bitloom::test {

std::vector<Family> bologna_families() {
    return {{"brainfuck", random_brainfuck, 10, 100'000, {{"ended", 0.5}, {"; the loop", 0.2}}},
            {"bologna", random_bologna, 10, 100'000, {{"ended", 0.5}, {"; the loop", 0.2}}}};
}

}  // namespace bitloom::test
