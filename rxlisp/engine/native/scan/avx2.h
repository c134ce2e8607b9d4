/* AVX2, used only where the processor says that it has it. */
#include <immintrin.h>

#define NAMED(name) avx2_##name
#define NARROWER(name) sse2_##name
#define TARGET __attribute__((target("avx2")))
#define LANES 32
#define LANE_BITS 1
#define Vector __m256i

TARGET ALWAYS_INLINE Vector avx2_load(const char *block, int number)
{
    return _mm256_loadu_si256((const Vector *)block + number);
}

TARGET ALWAYS_INLINE Vector avx2_lookup(const uint8_t table[16], Vector indexes)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)table)), indexes);
}

TARGET ALWAYS_INLINE Vector avx2_high_nibbles(Vector bytes)
{
    return _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(15));
}

/* Sixteen characters as 16-bit lanes: saturated, or else cut down to their low bits. */
TARGET ALWAYS_INLINE Vector avx2_half(const char *block, int half, int width, bool saturate)
{
    if (width == 2)
        return avx2_load(block, half);
    Vector kept = _mm256_set1_epi32(saturate ? -1 : 0xFFFF);
    Vector first = avx2_load(block, 2 * half), second = avx2_load(block, 2 * half + 1);
    return _mm256_packus_epi32(_mm256_and_si256(first, kept), _mm256_and_si256(second, kept));
}

/* Packing works within each 128 bits, so the bytes must then be put back in order. */
TARGET ALWAYS_INLINE Vector avx2_pack(Vector first, Vector second, int width)
{
    Vector bytes = _mm256_packus_epi16(first, second);
    if (width == 2)
        return _mm256_permute4x64_epi64(bytes, 0xD8);
    return _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

TARGET ALWAYS_INLINE Vector avx2_clamped(const char *block, int width)
{
    if (width == 1)
        return avx2_load(block, 0);
    Vector most = _mm256_set1_epi16(255);
    Vector first = avx2_half(block, 0, width, true), second = avx2_half(block, 1, width, true);
    return avx2_pack(_mm256_min_epu16(first, most), _mm256_min_epu16(second, most), width);
}

TARGET ALWAYS_INLINE Vector avx2_keys(const char *block, int width)
{
    if (width == 1)
        return avx2_load(block, 0);
    Vector factors = _mm256_set1_epi16(32 << 8 | 1), low_byte = _mm256_set1_epi16(255);
    Vector first = _mm256_maddubs_epi16(avx2_half(block, 0, width, false), factors);
    Vector second = _mm256_maddubs_epi16(avx2_half(block, 1, width, false), factors);
    return avx2_pack(_mm256_and_si256(first, low_byte), _mm256_and_si256(second, low_byte), width);
}

TARGET ALWAYS_INLINE uint64_t avx2_nonzero_mask(Vector lanes)
{
    return (uint32_t)~_mm256_movemask_epi8(_mm256_cmpeq_epi8(lanes, _mm256_setzero_si256()));
}

TARGET ALWAYS_INLINE uint64_t avx2_stop_mask(const CharSet *set, Vector bytes)
{
    /* A lookup gives zero where the top bit of the index is set, so each half answers for its own bytes. */
    Vector flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(-128));
    Vector rows = _mm256_or_si256(avx2_lookup(set->stops[0], bytes), avx2_lookup(set->stops[1], flipped));
    return avx2_nonzero_mask(_mm256_and_si256(rows, avx2_lookup(BIT_OF_NIBBLE, avx2_high_nibbles(bytes))));
}

TARGET ALWAYS_INLINE Vector avx2_probe_lanes(const Probe *probe, Vector keys)
{
    Vector by_low = avx2_lookup(probe->by_low, _mm256_and_si256(keys, _mm256_set1_epi8(15)));
    return _mm256_and_si256(by_low, avx2_lookup(probe->by_high, avx2_high_nibbles(keys)));
}

#define avx2_both _mm256_and_si256
#define avx2_ones_mask (uint32_t) _mm256_movemask_epi8

#include "scan/loops.h"
