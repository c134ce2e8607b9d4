/* A text as it lies in memory, and the compiler hints that the inner loops need. */
#ifndef RX_TEXT_H
#define RX_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define ALWAYS_INLINE static inline
#define UNLIKELY(condition) (condition)
#endif

#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))

typedef ptrdiff_t Index;

/* No count or position reaches this, and adding two of them cannot overflow. */
#define UNBOUNDED (PTRDIFF_MAX / 2)

#define LAST_CODE_POINT 0x10FFFFu

/* The number of the lowest bit that is set. There must be one. */
ALWAYS_INLINE uint32_t lowest_bit(uint64_t bits)
{
#if defined(__GNUC__)
    return (uint32_t)__builtin_ctzll(bits);
#else
    uint32_t number = 0;
    for (; !(bits & 1); bits >>= 1)
        number++;
    return number;
#endif
}

typedef struct {
    const void *data;
    Index end;
    int width; /* 1, 2 or 4 bytes a character */
} Text;

ALWAYS_INLINE uint32_t read_char(const void *data, int width, Index index)
{
    return width == 1   ? ((const uint8_t *)data)[index]
           : width == 2 ? ((const uint16_t *)data)[index]
                        : ((const uint32_t *)data)[index];
}

ALWAYS_INLINE uint32_t char_at(const Text *text, Index index)
{
    return read_char(text->data, text->width, index);
}

/* Calls an inline function with the width as a constant last argument, so each width gets its own loop. */
#define FOR_WIDTH(width, function, ...)        \
    ((width) == 1   ? function(__VA_ARGS__, 1) \
     : (width) == 2 ? function(__VA_ARGS__, 2) \
                    : function(__VA_ARGS__, 4))

#endif
