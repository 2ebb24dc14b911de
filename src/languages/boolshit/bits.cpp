#include "languages/boolshit/bits.hpp"

#include <algorithm>
#include <bit>

namespace bitloom::boolshit {

std::uint64_t agreement(const Bits& a, std::uint64_t in_a, const Bits& b, std::uint64_t in_b, std::uint64_t limit,
                        Meter& meter) {
    for (std::uint64_t done = 0; done < limit; done += 64) {
        meter.spend();
        const std::uint64_t differences = a.word_at(in_a + done) ^ b.word_at(in_b + done);
        if (differences != 0) return std::min(limit, done + std::countr_zero(differences));
    }
    return limit;
}

}  // namespace bitloom::boolshit
