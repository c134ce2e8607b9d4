/* SSE2, which every x86-64 processor has. */
#include <emmintrin.h>

#define NAMED(name) sse2_##name
#define NARROWER(name) plain_##name
#define TARGET
#define LANES 16
#define LANE_BITS 1
#define Vector __m128i

ALWAYS_INLINE Vector sse2_load(const char *block, int number)
{
    return _mm_loadu_si128((const Vector *)block + number);
}

ALWAYS_INLINE Vector sse2_clamped_half(const char *block, int half, int width)
{
    if (width == 4)
        return _mm_packs_epi32(sse2_load(block, 2 * half), sse2_load(block, 2 * half + 1));
    Vector codes = sse2_load(block, half);
    return _mm_sub_epi16(codes, _mm_subs_epu16(codes, _mm_set1_epi16(255)));
}

ALWAYS_INLINE Vector sse2_clamped(const char *block, int width)
{
    if (width == 1)
        return sse2_load(block, 0);
    return _mm_packus_epi16(sse2_clamped_half(block, 0, width), sse2_clamped_half(block, 1, width));
}

ALWAYS_INLINE Vector sse2_key_half(const char *block, int half, int width)
{
    Vector codes = sse2_load(block, width == 2 ? half : 2 * half);
    if (width == 4) {
        Vector low_bits = _mm_set1_epi32(0x7FFF), more = sse2_load(block, 2 * half + 1);
        codes = _mm_packs_epi32(_mm_and_si128(codes, low_bits), _mm_and_si128(more, low_bits));
    }
    return _mm_and_si128(_mm_add_epi16(codes, _mm_slli_epi16(_mm_srli_epi16(codes, 8), 5)),
                         _mm_set1_epi16(255));
}

ALWAYS_INLINE Vector sse2_keys(const char *block, int width)
{
    if (width == 1)
        return sse2_load(block, 0);
    return _mm_packus_epi16(sse2_key_half(block, 0, width), sse2_key_half(block, 1, width));
}

ALWAYS_INLINE Vector sse2_covered(const Cover *cover, Vector bytes)
{
    Vector excess = _mm_set1_epi8(-1);
#pragma GCC unroll 4
    for (int i = 0; i < COVER_RANGES; i++) {
        Vector offset = _mm_sub_epi8(bytes, _mm_set1_epi8((char)cover->first[i]));
        excess = _mm_min_epu8(excess, _mm_subs_epu8(offset, _mm_set1_epi8((char)cover->span[i])));
    }
    return _mm_cmpeq_epi8(excess, _mm_setzero_si128());
}

ALWAYS_INLINE uint64_t sse2_nonzero_mask(Vector lanes)
{
    return (uint32_t)_mm_movemask_epi8(lanes);
}

ALWAYS_INLINE uint64_t sse2_stop_mask(const CharSet *set, Vector bytes)
{
    return sse2_nonzero_mask(sse2_covered(&set->stop_cover, bytes));
}

ALWAYS_INLINE Vector sse2_probe_lanes(const Probe *probe, Vector keys)
{
    return sse2_covered(&probe->cover, keys);
}

#define sse2_both _mm_and_si128
#define sse2_ones_mask sse2_nonzero_mask

#include "scan/loops.h"
