#include "languages/boolx/runtime/strips.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "ir/evaluate.hpp"
#include "languages/boolx/runtime/circuit.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace bitloom::boolx {
namespace {

using Word = std::uint64_t;

using Pair = Word __attribute__((vector_size(16)));
using Quad = Word __attribute__((vector_size(32)));

// `combine` takes (result, a, b), as vectors for as long as that many words are left.
template <typename Vector>
void zip(Word* out, const Word* a, const Word* b, std::size_t words, const auto& combine) {
    constexpr std::size_t elements = sizeof(Vector) / sizeof(Word);
    std::size_t i = 0;
#pragma GCC unroll 2
    for (; i + elements <= words; i += elements) {
        Vector x;
        Vector y;
        Vector result{};
        std::memcpy(&x, a + i, sizeof x);
        std::memcpy(&y, b + i, sizeof y);
        combine(result, x, y);
        std::memcpy(out + i, &result, sizeof result);
    }
    for (; i < words; ++i) combine(out[i], a[i], b[i]);
}

Word add_words(Word* out, const Word* a, const Word* b, std::size_t words, Word carry) {
    for (std::size_t i = 0; i < words; ++i) {
        const Word sum = a[i] + b[i];
        const Word overflow = sum < a[i] ? 1 : 0;
        out[i] = sum + carry;
        carry = overflow | (out[i] < sum ? 1 : 0);
    }
    return carry;
}

void mirror_words(Word* out, const Word* a, std::size_t words, Word shift) {
    for (std::size_t i = 0; i < words; ++i)
        out[words - 1 - i] = ir::reverse_bits(a[i] >> shift | a[i + 1] << 1U << (63 - shift));
}

// Only the last step, from one word to the next, cannot be taken for several at once.
template <typename Vector>
Word toggle_words(Word* out, const Word* a, const Word* b, std::size_t words, Word state) {
    const auto finish = [&](Word keeps, Word flips) {
        const Word after = flips ^ (keeps & -state);
        const Word before = after << 1U | state;
        state = after >> 63U;
        return before;
    };
    zip<Vector>(out, a, b, words, [&](auto& result, const auto& all_keeps, const auto& all_flips) {
        auto keeps = all_keeps;
        auto flips = all_flips;
        compose_rounds(keeps, flips);
        if constexpr (sizeof result == sizeof(Word)) {
            result = finish(keeps, flips);
        } else {
            for (std::size_t element = 0; element < sizeof result / sizeof(Word); ++element)
                result[element] = finish(keeps[element], flips[element]);
        }
    });
    return state;
}

template <typename Vector>
Word run_in(StripOp op, Word* out, const Word* a, const Word* b, std::size_t words, Word bits) {
    const auto each = [&](const auto& combine) { zip<Vector>(out, a, b, words, combine); };
    const auto fill = [&](Word word) {
        zip<Vector>(out, out, out, words, [=](auto& to, const auto& old, const auto&) { to = (old & 0) | word; });
    };
    switch (op) {
        case StripOp::zeros: fill(0); break;
        case StripOp::ones: fill(UINT64_MAX); break;
        case StripOp::alternation: fill(0xAAAA'AAAA'AAAA'AAAA ^ -bits); break;
        case StripOp::copy: zip<Vector>(out, a, a, words, [](auto& to, const auto& x, const auto&) { to = x; }); break;
        case StripOp::conjunction: each([](auto& to, const auto& x, const auto& y) { to = x & y; }); break;
        case StripOp::disjunction: each([](auto& to, const auto& x, const auto& y) { to = x | y; }); break;
        case StripOp::difference: each([](auto& to, const auto& x, const auto& y) { to = x & ~y; }); break;
        case StripOp::exclusion: each([](auto& to, const auto& x, const auto& y) { to = x ^ y; }); break;
        case StripOp::delay:
            out[0] = a[0] << 1U | bits;
            zip<Vector>(out + 1, a, a + 1, words - 1,
                        [](auto& to, const auto& low, const auto& high) { to = low >> 63U | high << 1U; });
            return a[words - 1] >> 63U;
        case StripOp::sum: return add_words(out, a, b, words, bits);
        case StripOp::toggle: return toggle_words<Vector>(out, a, b, words, bits);
        case StripOp::funnel:
            zip<Vector>(out, a, a + 1, words, [=](auto& to, const auto& low, const auto& high) {
                to = low >> bits | high << 1U << (63 - bits);
            });
            break;
        case StripOp::mirror: mirror_words(out, a, words, bits); break;
    }
    return bits;
}

#ifdef __x86_64__
// NOLINTBEGIN(portability-simd-intrinsics): the compiler's own vectors have no masks, and no look-up by nibbles

constexpr Word top_bit = Word{1} << 63U;

[[gnu::target("avx2")]] __m256i load(const Word* from) {
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from));
}
[[gnu::target("avx2")]] void store(Word* to, __m256i words) {
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), words);
}
[[gnu::target("avx2")]] Word mask_of(__m256i elements) {
    return static_cast<unsigned>(_mm256_movemask_pd(__m256d(elements)));
}

// Carry look-ahead, with a word for a digit. A word's sum may *generate* a carry, or be all ones and *propagate* one.
// With a bit for each word, one scalar addition then finds the words that a carry comes into:
//
//     generates    0 0 0 1
//     propagates   0 1 1 0
//     carries      1 1 1 0   = (2 * generates + propagates + carry in) ^ propagates
//
// The comparisons are signed, so the top bits are flipped until the carries are added.
[[gnu::target("avx2")]] Word add_with_avx2(Word* out, const Word* a, const Word* b, std::size_t words, Word carry) {
    alignas(64) static constexpr auto corrections = [] {
        std::array<Word, 64> all{};
        for (std::size_t i = 0; i < all.size(); ++i) all[i] = top_bit | (i / 4 >> i % 4 & 1U);
        return all;
    }();
    const __m256i top = _mm256_set1_epi64x(INT64_MIN);
    std::size_t i = std::min<std::size_t>(words, -reinterpret_cast<std::uintptr_t>(out) % 32 / sizeof(Word));
    carry = add_words(out, a, b, i, carry);
#pragma GCC unroll 4
    for (; i + 4 <= words; i += 4) {
        const __m256i first = load(a + i) ^ top;
        const __m256i sum = _mm256_add_epi64(first, load(b + i));
        const Word propagates = mask_of(_mm256_cmpeq_epi64(sum, ~top));
        carry += 2 * mask_of(_mm256_cmpgt_epi64(first, sum)) + propagates;
        store(out + i, _mm256_add_epi64(sum, load(&corrections[4 * ((carry ^ propagates) & 15U)])));
        carry >>= 4U;
    }
    return add_words(out + i, a + i, b + i, words - i, carry);
}

[[gnu::target("avx2")]] void mirror_with_avx2(Word* out, const Word* a, std::size_t words, Word shift) {
    // As bytes: each nibble reversed, and each half of a vector from its end.
    const auto nibbles = __m256i(Quad{0x0E060A020C040800, 0x0F070B030D050901, 0x0E060A020C040800, 0x0F070B030D050901});
    const auto order = __m256i(Quad{0x08090A0B0C0D0E0F, 0x0001020304050607, 0x08090A0B0C0D0E0F, 0x0001020304050607});
    constexpr Word low_nibbles = 0x0F0F'0F0F'0F0F'0F0F;
    const __m256i down = _mm256_set1_epi64x(static_cast<std::int64_t>(shift));
    for (; words >= 4; words -= 4, a += 4) {
        const __m256i shifted = _mm256_srlv_epi64(load(a), down) | _mm256_sllv_epi64(load(a + 1), 64 - down);
        const auto bytes = Quad(_mm256_permute4x64_epi64(_mm256_shuffle_epi8(shifted, order), 0b01'00'11'10));
        store(out + words - 4, _mm256_shuffle_epi8(nibbles << 4, __m256i(bytes & low_nibbles)) |
                                   _mm256_shuffle_epi8(nibbles, __m256i(bytes >> 4U & low_nibbles)));
    }
    mirror_words(out, a, words, shift);
}

[[gnu::target("avx2"), gnu::flatten]] Word run_with_avx2(StripOp op, Word* out, const Word* a, const Word* b,
                                                         std::size_t words, Word bits) {
    if (op == StripOp::sum) return add_with_avx2(out, a, b, words, bits);
    if (op != StripOp::mirror) return run_in<Quad>(op, out, a, b, words, bits);
    mirror_with_avx2(out, a, words, bits);
    return bits;
}

// NOLINTEND(portability-simd-intrinsics)
#endif

}  // namespace

RunStrip strip_runner([[maybe_unused]] int vector_bytes) {
#ifdef __x86_64__
    if (vector_bytes >= 32) return run_with_avx2;
#endif
    return run_in<Pair>;
}

}  // namespace bitloom::boolx
