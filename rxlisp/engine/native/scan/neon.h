/* NEON, which every aarch64 processor has. */
#include <arm_neon.h>

#define NAMED(name) neon_##name
#define NARROWER(name) plain_##name
#define TARGET
#define LANES 16
#define LANE_BITS 4
#define Vector uint8x16_t

/* These loads put the first byte of each character in val[0], the second in val[1], and so on. */
ALWAYS_INLINE Vector neon_clamped(const char *block, int width)
{
    if (width == 1)
        return vld1q_u8((const uint8_t *)block);
    if (width == 2) {
        uint8x16x2_t bytes = vld2q_u8((const uint8_t *)block);
        return vorrq_u8(bytes.val[0], vtstq_u8(bytes.val[1], bytes.val[1]));
    }
    uint8x16x4_t bytes = vld4q_u8((const uint8_t *)block);
    Vector beyond = vorrq_u8(bytes.val[1], bytes.val[2]);
    return vorrq_u8(bytes.val[0], vtstq_u8(beyond, beyond));
}

ALWAYS_INLINE Vector neon_keys(const char *block, int width)
{
    if (width == 1)
        return vld1q_u8((const uint8_t *)block);
    if (width == 2) {
        uint8x16x2_t bytes = vld2q_u8((const uint8_t *)block);
        return vaddq_u8(bytes.val[0], vshlq_n_u8(bytes.val[1], 5));
    }
    uint8x16x4_t bytes = vld4q_u8((const uint8_t *)block);
    return vaddq_u8(bytes.val[0], vshlq_n_u8(bytes.val[1], 5));
}

ALWAYS_INLINE uint64_t neon_nonzero_mask(Vector lanes)
{
    uint8x8_t nibbles = vshrn_n_u16(vreinterpretq_u16_u8(vtstq_u8(lanes, lanes)), 4);
    return vget_lane_u64(vreinterpret_u64_u8(nibbles), 0) & 0x1111111111111111;
}

ALWAYS_INLINE uint64_t neon_stop_mask(const CharSet *set, Vector bytes)
{
    uint8x16x2_t halves = {{vld1q_u8(set->stops[0]), vld1q_u8(set->stops[1])}};
    Vector row = vorrq_u8(vandq_u8(bytes, vdupq_n_u8(15)), vshlq_n_u8(vshrq_n_u8(bytes, 7), 4));
    Vector bit = vqtbl1q_u8(vld1q_u8(BIT_OF_NIBBLE), vshrq_n_u8(bytes, 4));
    return neon_nonzero_mask(vandq_u8(vqtbl2q_u8(halves, row), bit));
}

ALWAYS_INLINE Vector neon_probe_lanes(const Probe *probe, Vector keys)
{
    Vector by_low = vqtbl1q_u8(vld1q_u8(probe->by_low), vandq_u8(keys, vdupq_n_u8(15)));
    return vandq_u8(by_low, vqtbl1q_u8(vld1q_u8(probe->by_high), vshrq_n_u8(keys, 4)));
}

#define neon_both vandq_u8
#define neon_ones_mask neon_nonzero_mask

#include "scan/loops.h"
